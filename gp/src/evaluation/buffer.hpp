#pragma once

#include <cstddef>
#include <memory>
#include <new>

namespace evoterra::gp::detail {

/// Memory that starts on a cache line, and is not touched before it is used.
class Buffer {
 public:
  static constexpr std::size_t alignment = 64;

  /// Room for `count` values. The contents are lost if it has to grow.
  template <class T>
  T* reserve(std::size_t count) {
    if (count * sizeof(T) > size_) {
      bytes_.reset();
      size_ = 0;
      bytes_.reset(::operator new (count * sizeof(T), std::align_val_t{alignment}));
      size_ = count * sizeof(T);
    }
    return static_cast<T*>(bytes_.get());
  }

  /// `count`, rounded up so that what follows that many values starts on a cache line.
  template <class T>
  static constexpr std::size_t padded(std::size_t count) {
    constexpr std::size_t line = alignment / sizeof(T);
    return (count + line - 1) / line * line;
  }

 private:
  struct Release {
    void operator()(void* bytes) const { ::operator delete (bytes, std::align_val_t{alignment}); }
  };

  std::unique_ptr<void, Release> bytes_;
  std::size_t size_ = 0;
};

}  // namespace evoterra::gp::detail
