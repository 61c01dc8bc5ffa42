#include "ifd-handler/wire/reader_config.hpp"

#include <gtest/gtest.h>

namespace softcard::test {
namespace {

TEST(ReaderAddress, TheNameOfTheReaderStandsForTheDefaultReader) {
  for (const char* name : {"softcard", "softcard 00 00"})
    EXPECT_EQ(ReaderConfig::parse(name).device_name(), "unix:/run/softcard:slots=4:timeout=10000");
}

}  // namespace
}  // namespace softcard::test
