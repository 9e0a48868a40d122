#pragma once

#include <string>
#include <vector>

#include "vm/stepper.hpp"

/// Services in the model, and what they print.
namespace interleave::vm::console {

void run_service(Stepper& step);

struct Touch {
    Address address;
    bool writes;
};
/// What the service that a thread stands at would do.
struct Preview {
    /// String literals aside.
    std::vector<Touch> touches;
    /// It will succeed, and neither depend on nor change anything else that another thread can see.
    bool does_nothing_else = false;
};
[[nodiscard]] Preview preview(const View& view, ThreadId thread);

/// The standard output so far, if the machine keeps it.
[[nodiscard]] std::string kept_output(const View& view);

struct Printed {
    std::string text;
    bool is_standard_error = false;
};
/// Takes the Printed events out of a log.
[[nodiscard]] std::vector<Printed> take_printed(EventLog& events);

}  // namespace interleave::vm::console
