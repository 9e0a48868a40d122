#pragma once

#include <array>
#include <map>
#include <string_view>

#include "lang/program.hpp"

namespace interleave::lang {

/// The means of synchronisation that a repair challenge can allow by name.
constexpr auto kConstructNames = std::to_array<std::string_view>({"mutex",
                                                                  "recursive_mutex",
                                                                  "spinlock",
                                                                  "semaphore",
                                                                  "condition",
                                                                  "rwlock",
                                                                  "barrier",
                                                                  "event",
                                                                  "latch",
                                                                  "channel",
                                                                  "queue",
                                                                  "monitor",
                                                                  "hoare",
                                                                  "hansen",
                                                                  "fifo",
                                                                  "inheriting",
                                                                  "volatile",
                                                                  "atomic",
                                                                  "transaction",
                                                                  "test_and_set",
                                                                  "exchange",
                                                                  "fetch_add",
                                                                  "compare_and_swap",
                                                                  "fence",
                                                                  "interrupts",
                                                                  "sleep",
                                                                  "yield"});

/// Those that a program uses, each with a place where it does.
[[nodiscard]] std::map<std::string_view, Span> constructs_in(const Program& program);

}  // namespace interleave::lang
