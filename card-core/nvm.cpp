#include "card-core/nvm.hpp"

#include "softcard/error.hpp"

namespace softcard {

Nvm::Nvm(Memory memory, std::unique_ptr<Store> store, FailureReport report)
    : memory_(std::move(memory)), store_(std::move(store)), report_(std::move(report)) {
  memory_.keep_changes();
}

bool Nvm::commit() {
  if (!memory_.touched()) return true;
  try {
    if (before_write) before_write();
  } catch (const Error&) {
    memory_.undo_changes();
    return false;
  }
  try {
    store();
    return true;
  } catch (const Error& failure) {
    if (report_) report_(failure.what());
    return false;
  }
}

void Nvm::rewrite(const Memory& changed) {
  memory_.become(changed);
  store();
}

void Nvm::replace(const Memory& other) {
  if (std::optional<Memory> stored = store_ ? store_->adopt_replacement() : std::nullopt) {
    stored->keep_changes();
    stored->become(memory_);
    repairs_ = changes_made(*stored);
  }
  rewrite(other);
}

void Nvm::store() {
  try {
    if (store_) {
      Changes changes = changes_made(memory_);
      changes.insert(repairs_.begin(), repairs_.end());
      if (memory_.has_tried_secret() || !changes.empty()) store_->commit(changes);
      repairs_.clear();
    }
    memory_.keep_changes();
  } catch (const Error&) {
    // A commit that fails in its last step may have reached the disk. The next one undoes it.
    repairs_.merge(changes_to_undo(memory_));
    memory_.undo_changes();
    throw;
  }
}

}  // namespace softcard
