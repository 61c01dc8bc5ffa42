// Returns once pcscd shows a card in each of the readers named.
#include "driver/pcsc/client.hpp"

int main(int argc, char** argv) {
  softcard::await_cards({argv + 1, argv + argc}, std::chrono::seconds(20));
}
