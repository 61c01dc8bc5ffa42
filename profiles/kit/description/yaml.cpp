// Builds nodes from the parser's events, so that limits hold while the text is still being read.
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <optional>
#include <set>
#include <sstream>

#include "card-core/text/values.hpp"
#include "profiles/kit/description/node.hpp"

namespace softcard {
namespace {

constexpr std::size_t max_depth = 16;
constexpr std::size_t max_nodes = 100'000;

class Builder : public YAML::EventHandler {
 public:
  Builder(std::string_view yaml, std::string file)
      : yaml_(yaml), root_{.file = std::move(file), .line = 1} {}

  Node result() && { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  // Null is somebody's name, so only what is really empty stays so.
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const std::string_view rest = yaml_.substr(std::min<std::size_t>(mark.pos, yaml_.size()));
    const std::string_view word =
        trimmed(rest.substr(0, std::min<std::size_t>(rest.find_first_of("\n,]}#"), 64)));
    OnScalar(mark, "", anchor, is_word(word, "null") ? std::string(word) : "");
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = node_at(mark, Node::Kind::scalar);
    node.text = value;
    count(node, open_.size());
    add(std::move(node), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      node_at(mark, Node::Kind::scalar).fail("an alias is inside its own anchor");
    count(found->second, open_.size());
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(node_at(mark, Node::Kind::list), anchor);
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(node_at(mark, Node::Kind::map), anchor);
  }

  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key;
    std::set<std::string> keys;
  };

  Node node_at(const YAML::Mark& mark, Node::Kind kind) const {
    return {.kind = kind, .file = root_.file, .line = mark.line + 1};
  }

  void count(const Node& node, std::size_t depth) {
    text_ += node.key.size() + node.text.size();
    if (depth > max_depth) node.fail("this is nested deeper than the limit of 16 levels");
    if (++nodes_ > max_nodes || text_ > Node::max_text) {
      node.fail("with its aliases expanded, this passes the limit of 100,000 values or 16 MiB");
    }
    for (const Node& child : node.children) count(child, depth + 1);
  }

  void open(Node node, YAML::anchor_t anchor) {
    count(node, open_.size());
    open_.push_back({std::move(node), anchor});
  }

  void close() {
    Open finished = std::move(open_.back());
    open_.pop_back();
    add(std::move(finished.node), finished.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) return finish_document(std::move(node));
    Open& parent = open_.back();
    if (parent.node.kind == Node::Kind::map && !parent.key) {
      if (!parent.keys.insert(canonical(node.scalar())).second) {
        node.fail("'" + node.text + "' is given twice; remove one");
      }
      parent.key = std::move(node);
      return;
    }
    if (parent.key) {
      node.key = parent.key->text;
      node.line = parent.key->line;
      parent.key.reset();
    }
    parent.node.children.push_back(std::move(node));
  }

  void finish_document(Node node) {
    if (node.children.empty() && node.text.empty()) return;
    if (!root_.children.empty())
      node.fail("a file describes one card; remove the '---' above this");
    root_ = std::move(node);
  }

  std::string_view yaml_;
  Node root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t nodes_ = 0;
  std::size_t text_ = 0;
};

}  // namespace

Node Node::from_yaml(const std::string& yaml, const std::string& file) {
  std::istringstream stream(yaml);
  Builder builder(yaml, file);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& failure) {
    Node{.file = file, .line = failure.mark.line + 1}.fail(
        "this is not YAML (" + failure.msg +
        "); indent with spaces, and put quotes around text that has ':', '#' or '*' in it");
  }
  return std::move(builder).result();
}

}  // namespace softcard
