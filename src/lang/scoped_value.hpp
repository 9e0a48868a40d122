#pragma once

#include <type_traits>
#include <utility>

namespace interleave::lang {

/// Gives a variable a value until the end of the scope.
template <typename T>
class ScopedValue {
public:
    ScopedValue(T& variable, std::type_identity_t<T> value)
        : variable_(variable), outer_(std::exchange(variable, std::move(value))) {}
    ~ScopedValue() { variable_ = std::move(outer_); }
    ScopedValue(const ScopedValue&) = delete;
    ScopedValue& operator=(const ScopedValue&) = delete;

private:
    T& variable_;
    T outer_;
};

}  // namespace interleave::lang
