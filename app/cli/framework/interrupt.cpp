#include "app/cli/framework/interrupt.hpp"

#include <semaphore.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "app/cli/framework/output.hpp"

namespace lcdqa::app::cli {
namespace {

// Longer than any one device's deadline and the power-down after it.
constexpr std::chrono::seconds stop_deadline{20};

sem_t interrupt_arrived;

// Posting a semaphore is one of the few things that a signal handler may do.
void on_interrupt(int /*signal*/) {
    sem_post(&interrupt_arrived);
}

std::stop_token watch_for_interrupts() {
    sem_init(&interrupt_arrived, 0, 0);
    const std::stop_source source;

    struct sigaction action{};
    action.sa_handler = on_interrupt;
    sigemptyset(&action.sa_mask);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        sigaction(signal, &action, nullptr);
    }
    std::thread([source] {
        while (sem_wait(&interrupt_arrived) != 0) {
        }
        source.request_stop();
        std::this_thread::sleep_for(stop_deadline);
        print_note(
            "lcdqa: could not stop in time: the socket may still have power; unplug the fixture before you touch the "
            "unit");
        std::_Exit(static_cast<int>(Exit::station_fault));
    }).detach();
    return source.get_token();
}

}  // namespace

std::stop_token interrupt_token() {
    static const std::stop_token token = watch_for_interrupts();
    return token;
}

}  // namespace lcdqa::app::cli
