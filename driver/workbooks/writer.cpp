#include <sstream>

#include "card-core/text/unicode.hpp"
#include "driver/workbooks/package.hpp"
#include "driver/workbooks/workbook.hpp"

namespace softcard {
namespace {

const std::string schemas = "http://schemas.openxmlformats.org/";
const std::string main_namespace = schemas + "spreadsheetml/2006/main";

std::string relation_to(const std::string& type, const std::string& target) {
  return R"(<Relationships xmlns=")" + schemas +
         R"(package/2006/relationships"><Relationship Id="r1" Type=")" + schemas +
         "officeDocument/2006/relationships/" + type + R"(" Target=")" + target +
         R"("/></Relationships>)";
}

std::string sheet_of(const std::vector<std::vector<std::string>>& rows) {
  std::ostringstream text;
  text << R"(<worksheet xmlns=")" << main_namespace << R"("><sheetData>)";
  for (const std::vector<std::string>& cells : rows) {
    pugi::xml_document document;
    pugi::xml_node row = document.append_child("row");
    for (const std::string& value : cells) {
      pugi::xml_node cell = row.append_child("c");
      cell.append_attribute("t") = "inlineStr";
      cell.append_child("is").append_child("t").text() = printable(value).c_str();
    }
    row.print(text, "", pugi::format_raw);
  }
  return text.str() + "</sheetData></worksheet>";
}

}  // namespace

std::string workbook_of(const std::vector<std::vector<std::string>>& rows) {
  const std::string kind = "application/vnd.openxmlformats-";
  return Package::make(
      {{"[Content_Types].xml",
        R"(<Types xmlns=")" + schemas +
            R"(package/2006/content-types"><Default Extension="rels" ContentType=")" + kind +
            R"(package.relationships+xml"/><Override PartName="/xl/workbook.xml" ContentType=")" +
            kind +
            R"(officedocument.spreadsheetml.sheet.main+xml"/><Override PartName="/xl/sheet.xml" ContentType=")" +
            kind + R"(officedocument.spreadsheetml.worksheet+xml"/></Types>)"},
       {"_rels/.rels", relation_to("officeDocument", "xl/workbook.xml")},
       {"xl/workbook.xml",
        R"(<workbook xmlns=")" + main_namespace + R"(" xmlns:r=")" + schemas +
            R"(officeDocument/2006/relationships"><sheets><sheet name="Cards" sheetId="1" r:id="r1"/></sheets></workbook>)"},
       {"xl/_rels/workbook.xml.rels", relation_to("worksheet", "sheet.xml")},
       {"xl/sheet.xml", sheet_of(rows)}});
}

}  // namespace softcard
