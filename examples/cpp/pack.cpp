// SPDX-License-Identifier: MIT

// libanchorpack from C++17: handles in unique_ptr, statuses as exceptions, and a lambda as the
// progress callback.

#include <anchorpack.h>

#include <cstdlib>
#include <exception>
#include <functional>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace
{

struct Free {
    void operator()(anchorpack_points *handle) const noexcept
    {
        anchorpack_points_free(handle);
    }
    void operator()(anchorpack_options *handle) const noexcept
    {
        anchorpack_options_free(handle);
    }
    void operator()(anchorpack_packing *handle) const noexcept
    {
        anchorpack_packing_free(handle);
    }
};

template <class Handle> using Owned = std::unique_ptr<Handle, Free>;

void check(anchorpack_status status)
{
    if (status != ANCHORPACK_OK) {
        throw std::runtime_error(anchorpack_status_text(status));
    }
}

// Calls a function whose last parameter receives a new handle.
template <class Handle, class Function, class... Arguments>
Owned<Handle> make(Function function, Arguments... arguments)
{
    Handle *handle = nullptr;
    check(function(arguments..., &handle));
    return Owned<Handle>(handle);
}

// An exception must not unwind through C, so it cancels the run and waits here.
struct Progress {
    std::function<void(double area, double upper_bound)> report;
    std::exception_ptr error;

    static int32_t call(double area, double upper_bound, double /*fraction*/, void *user) noexcept
    {
        auto *self = static_cast<Progress *>(user);
        try {
            self->report(area, upper_bound);
        } catch (...) {
            self->error = std::current_exception();
        }
        return self->error ? 1 : 0;
    }
};

Owned<anchorpack_packing> solve(const anchorpack_points &points, Progress progress)
{
    const auto options = make<anchorpack_options>(anchorpack_options_new);
    check(anchorpack_options_set_progress(options.get(), Progress::call, &progress));
    auto packing = make<anchorpack_packing>(anchorpack_solve, &points, options.get());
    if (progress.error) {
        std::rethrow_exception(progress.error);
    }
    return packing;
}

} // namespace

int main()
{
    try {
        const std::vector<double> x{0.25, 0.375};
        const std::vector<double> y{0.75, 0.875};
        const auto points = make<anchorpack_points>(anchorpack_points_new, x.data(), y.data(),
                                                    x.size(), 1U, nullptr, nullptr);
        const auto report = [](double area, double upper_bound) {
            std::clog << area << " of at most " << upper_bound << '\n';
        };
        const auto packing = solve(*points, {report, nullptr});
        std::cout << "area " << 64 * anchorpack_packing_area(packing.get()) << "/64\n";
        return EXIT_SUCCESS;
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return EXIT_FAILURE;
    }
}
