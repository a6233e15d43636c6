#include "hal/libftdi_port.hpp"

#include <fmt/core.h>
#include <ftdi.h>

#include <array>
#include <vector>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::hal {
namespace {

using common::FaultKind;
using common::StationFault;

constexpr int ftdi_vendor = 0x0403;
constexpr int ft2232_product = 0x6010;
constexpr int usb_timeout_ms = 1000;

// libftdi's results. It uses some for more than one cause, so messages carry its text as well.
constexpr int ftdi_cannot_open = -4;
constexpr int ftdi_cannot_claim = -5;
constexpr int ftdi_open_denied = -8;

struct FreeDeviceList {
    void operator()(ftdi_device_list* list) const { ftdi_list_free2(list); }
};
using FtdiDeviceList = std::unique_ptr<ftdi_device_list, FreeDeviceList>;

StationFault no_ft2232h(const std::string& detail) {
    return {FaultKind::fixture_missing, "no FT2232H found (0403:6010)" + detail,
            "check the fixture's USB cable and that lsusb lists it, or run \"lcdqa doctor\""};
}

StationFault usb_access_denied() {
    return {FaultKind::fixture_permission, "no permission to open the FT2232H (0403:6010)",
            "install the udev rule 60-lcdqa.rules, join the plugdev group, log in again and replug the fixture"};
}

StationFault usb_link_lost(const std::string& cause) {
    return {FaultKind::fixture_link, cause, "check the fixture's USB cable and power, replug it and test again"};
}

/// libftdi's own search gives up at the first device that it cannot query, even when that is somebody else's.
libusb_device* choose_ft2232h(ftdi_context* context, const ftdi_device_list* list, const std::string& serial) {
    if (serial.empty() && list->next == nullptr) {
        return list->dev;
    }
    std::vector<std::string> others;
    bool denied = false;
    for (const ftdi_device_list* entry = list; entry != nullptr; entry = entry->next) {
        std::array<char, 128> text{};
        const int result = ftdi_usb_get_strings2(context, entry->dev, nullptr, 0, nullptr, 0, text.data(),
                                                 static_cast<int>(text.size()) - 1);
        if (result >= 0 && !serial.empty() && serial == text.data()) {
            return entry->dev;
        }
        denied = denied || result == ftdi_cannot_open;
        others.emplace_back(result >= 0 ? text.data() : "(unreadable)");
    }
    if (denied) {
        throw usb_access_denied();
    }
    const std::string found = common::join(others, ", ");
    if (serial.empty()) {
        throw StationFault(FaultKind::fixture_missing, "more than one FT2232H is plugged in (" + found + ")",
                           "set usb.serial in the fixture file to this fixture's serial number");
    }
    throw StationFault(FaultKind::fixture_missing,
                       fmt::format("no FT2232H found (0403:6010) with the serial number {}, only {}", serial, found),
                       "plug that fixture in, or correct usb.serial in the fixture file");
}

}  // namespace

void LibftdiPort::Free::operator()(ftdi_context* context) const {
    // Closing leaves the pins as they are. A reset lets them float, which the fixture takes as off.
    if (context->usb_dev != nullptr) {
        if (context->bitbang_enabled != 0) {
            ftdi_set_bitmode(context, 0, BITMODE_RESET);
        }
        ftdi_usb_close(context);
    }
    ftdi_free(context);
}

LibftdiPort::LibftdiPort(FtdiChannel channel, const std::string& serial) : context_(ftdi_new()) {
    ftdi_context* context = context_.get();
    if (context == nullptr) {
        throw no_ft2232h(", as this computer's USB cannot be reached");
    }
    context->usb_read_timeout = usb_timeout_ms;
    context->usb_write_timeout = usb_timeout_ms;
    check(ftdi_set_interface(context, channel == FtdiChannel::a ? INTERFACE_A : INTERFACE_B), "choosing the channel");

    ftdi_device_list* first = nullptr;
    const int count = ftdi_usb_find_all(context, &first, ftdi_vendor, ft2232_product);
    const FtdiDeviceList devices(first);
    if (count <= 0) {
        throw no_ft2232h(count == 0 ? "" : fmt::format(", as {}", ftdi_get_error_string(context)));
    }

    const int opened = ftdi_usb_open_dev(context, choose_ft2232h(context, devices.get(), serial));
    if (opened == ftdi_cannot_open || opened == ftdi_open_denied) {
        throw usb_access_denied();
    }
    if (opened == ftdi_cannot_claim) {
        throw StationFault(FaultKind::fixture_busy, "the FT2232H is in use",
                           "close the other lcdqa, or the program that holds the fixture");
    }
    check(opened, "opening");
    if (context->type != TYPE_2232H) {
        throw StationFault(FaultKind::fixture_missing, "the chip at 0403:6010 is not an FT2232H",
                           "use an FT2232H: the older FT2232C and D have the same USB id, but not its clocks or pins");
    }
    check(ftdi_set_event_char(context, 0, 0), "turning the event character off");
    check(ftdi_set_error_char(context, 0, 0), "turning the error character off");
}

void LibftdiPort::check(int result, const char* action) const {
    if (result < 0) {
        throw usb_link_lost(fmt::format("the FT2232H failed while {} (libftdi {}: {})", action, result,
                                        ftdi_get_error_string(context_.get())));
    }
}

void LibftdiPort::set_latency_timer(std::uint8_t milliseconds) {
    check(ftdi_set_latency_timer(context_.get(), milliseconds), "setting the latency timer");
}

void LibftdiPort::set_bit_mode(BitMode mode) {
    check(ftdi_set_bitmode(context_.get(), 0, static_cast<unsigned char>(mode)), "changing mode");
}

void LibftdiPort::flush() {
    check(ftdi_tcioflush(context_.get()), "emptying its buffers");
}

void LibftdiPort::write(std::span<const std::uint8_t> bytes) {
    // After a failure an unknown part has been sent, so it is never tried again.
    check(ftdi_write_data(context_.get(), bytes.data(), static_cast<int>(bytes.size())), "taking commands");
}

std::size_t LibftdiPort::read(std::span<std::uint8_t> into) {
    const int count = ftdi_read_data(context_.get(), into.data(), static_cast<int>(into.size()));
    check(count, "replying");
    return static_cast<std::size_t>(count);
}

}  // namespace lcdqa::hal
