// Errors as exceptions, and the plumbing that every wrapped call shares.
#ifndef ORACLELP_ERROR_HPP
#define ORACLELP_ERROR_HPP

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../oraclelp.h"

namespace olp {

/// A call that failed. It has changed nothing.
class Error : public std::runtime_error {
 public:
  Error(std::int32_t code, const std::string& message) : std::runtime_error(message), code_(code) {}
  /// One of the OLP_ERROR_ constants.
  std::int32_t code() const noexcept { return code_; }

 private:
  std::int32_t code_;
};

/// The Error of OLP_ERROR_MEMORY: the system refused memory to the library. It is no std::bad_alloc, since a class with
/// both bases would not be caught as a std::exception.
class OutOfMemory : public Error {
 public:
  explicit OutOfMemory(const std::string& message = "out of memory") : Error(OLP_ERROR_MEMORY, message) {}
};

/// Throws if the library that is loaded is older than these headers. Making a Solver checks this.
inline void check_version() {
  if (olp_version() >= OLP_VERSION_NUMBER) return;
  throw Error(OLP_ERROR_VERSION, std::string("the oraclelp library is version ") + olp_version_text() +
                                     ", older than its header, version " + std::to_string(OLP_VERSION_MAJOR) + "." +
                                     std::to_string(OLP_VERSION_MINOR) + "." + std::to_string(OLP_VERSION_PATCH));
}

namespace detail {

inline const char* message_of(const olp_solver* handle) { return olp_solver_error(handle); }
inline const char* message_of(const olp_system* handle) { return olp_system_error(handle); }
inline const char* message_of(const olp_search* handle) { return olp_search_error(handle); }
inline const char* message_of(const olp_search_node* handle) { return olp_search_node_error(handle); }
inline const char* message_of(const olp_bytes* handle) { return olp_bytes_error(handle); }
inline const char* message_of(const olp_rational* handle) { return olp_rational_error(handle); }
inline const char* message_of(const olp_vector* handle) { return olp_vector_error(handle); }
inline const char* message_of(const olp_proof* handle) { return olp_proof_error(handle); }
inline const char* message_of(const olp_audit* handle) { return olp_audit_error(handle); }
inline const char* message_of(const olp_query* handle) { return olp_query_error(handle); }
inline const char* message_of(const olp_cuts* handle) { return olp_cuts_error(handle); }
inline const char* message_of(const olp_offer* handle) { return olp_offer_error(handle); }
inline const char* message_of(const olp_entries* handle) { return olp_entries_error(handle); }

/// Throws the handle's message, unless `code` is OLP_OK.
template <class Handle>
void check(std::int32_t code, const Handle* handle) {
  if (code == OLP_ERROR_MEMORY) throw OutOfMemory(message_of(handle));
  if (code != OLP_OK) throw Error(code, message_of(handle));
}

/// The result of a C function that makes a handle, which is null if memory was refused.
template <class Handle>
Handle* granted(Handle* handle) {
  if (handle == nullptr) throw OutOfMemory();
  return handle;
}

/// Calls a C function on a handle, and throws the handle's message if it fails.
template <class Function, class Handle, class... Arguments>
void call(Function function, Handle* handle, Arguments... arguments) {
  check(function(handle, arguments...), handle);
}

/// Calls a C function whose last argument is an output of type T.
template <class T, class... Arguments>
T get(Arguments... arguments) {
  T value{};
  call(arguments..., &value);
  return value;
}

/// Calls a C function whose last argument is a count.
template <class... Arguments>
std::size_t get_size(Arguments... arguments) {
  return static_cast<std::size_t>(get<std::int64_t>(arguments...));
}

/// Gets text from `fill(capacity, buffer, length)`, with one call if `room` bytes are enough for it.
template <class Fill>
std::string text_from(Fill fill, std::size_t room = 0) {
  std::int64_t length = static_cast<std::int64_t>(room);
  if (room == 0) fill(0, nullptr, &length);
  std::string text(static_cast<std::size_t>(length) + 1, '\0');
  fill(length + 1, text.data(), &length);
  text.resize(static_cast<std::size_t>(length));
  return text;
}

/// Calls a C function whose last three arguments are a capacity, a buffer and a length.
template <class... Arguments>
std::string get_text(Arguments... arguments) {
  return text_from(
      [&](std::int64_t capacity, char* buffer, std::int64_t* length) { call(arguments..., capacity, buffer, length); });
}

inline std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size(); start += lines.back().size() + 1) {
    lines.push_back(text.substr(start, text.find('\n', start) - start));
  }
  return lines;
}

/// Text for C, which would stop reading at a zero byte.
inline const char* c_text(const std::string& text) {
  if (text.find('\0') != std::string::npos) throw Error(OLP_ERROR_ARGUMENT, "a text holds a zero byte");
  return text.c_str();
}

template <class Container>
std::int64_t length_of(const Container& container) {
  return static_cast<std::int64_t>(container.size());
}

template <auto Free>
struct Deleter {
  template <class T>
  void operator()(T* handle) const noexcept {
    Free(handle);
  }
};

/// Owns a C handle.
template <class T, auto Free>
using Owned = std::unique_ptr<T, Deleter<Free>>;

}  // namespace detail
}  // namespace olp

#endif
