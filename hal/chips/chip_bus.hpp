#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <vector>

#include "common/error.hpp"
#include "hal/buses/i2c_bus.hpp"

namespace lcdqa::hal {

/// An I2C bus of the station's own chips, on which anything but an answer is a StationFault. Writes wait in a queue
/// and go out, in the same USB round trip, with the next read or finish().
class ChipBus {
public:
    ChipBus(Mpsse& mpsse, common::Clock& clock, common::Hertz rate);

    /// Gives messages a name for the chip at `address`.
    void introduce(int address, common::Message name);

    void write(int address, std::initializer_list<std::uint8_t> bytes);
    /// High byte first.
    void write_word(int address, std::uint8_t pointer, std::uint16_t word);
    /// The two bytes behind each pointer, high byte first.
    std::vector<std::uint16_t> read_words(int address, std::initializer_list<std::uint8_t> pointers);
    std::vector<std::uint8_t> read(int address, std::size_t count);
    void finish();

    /// Finishes the queue first: the wait begins only once the chips have what was written.
    void wait(common::Duration time);
    common::Clock& clock() { return clock_; }

    [[noreturn]] void fail(int address, const common::Message& cause, const common::Message& remedy) const;

private:
    std::vector<I2cOutcome> run();

    I2cBus bus_;
    common::Clock& clock_;
    std::map<int, common::Message> names_;
};

}  // namespace lcdqa::hal
