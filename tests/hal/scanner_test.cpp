#include "hal/instruments/scanner.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

#include "common/error.hpp"
#include "tests/hal/pseudo_terminal.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::hal {
BOOST_AUTO_TEST_SUITE(scanner)

using namespace std::chrono_literals;
using testing::contains;
using testing::error_of;

const std::string gs = "\x1D";

Barcode scanned(const std::string& text) {
    return parse_barcode(text).value();
}

BOOST_AUTO_TEST_CASE(an_aim_prefix_is_not_part_of_the_serial) {
    for (const std::string prefix : {"", "]A0", "]C0", "]E0", "]d1", "]Q1"}) {
        const Barcode barcode = scanned(prefix + "1021A-0001\r\n");
        BOOST_TEST(barcode.unit_serial() == "1021A-0001");
        BOOST_TEST(barcode.symbology == prefix);
        BOOST_TEST(!barcode.lot.has_value());
    }
    BOOST_TEST(scanned("批号-7").unit_serial() == "批号-7");
    BOOST_TEST(!parse_barcode(" \r\n").has_value());
}

BOOST_AUTO_TEST_CASE(gs1_lot_and_serial_are_found_however_they_are_sent) {
    const std::string fields = "01095011015300031714070410AB-123" + gs + "21S0042";
    for (const std::string& scan :
         std::vector<std::string>{"]C1" + fields, "]d2" + fields, "]Q3" + fields, "]e0" + fields, fields,
                                  gs + fields + gs, "]d221S0042" + gs + "240X10" + gs + "010950110153000310AB-123",
                                  "(01)09501101530003(17)140704(10)AB-123(21)S0042"}) {
        const Barcode barcode = scanned(scan);
        BOOST_TEST(barcode.gtin.value_or("") == "09501101530003", scan);
        BOOST_TEST(barcode.lot.value_or("") == "AB-123", scan);
        BOOST_TEST(barcode.unit_serial() == "S0042", scan);
    }
}

BOOST_AUTO_TEST_CASE(iso_15434_and_digital_link_labels_give_their_fields) {
    const std::string rs = "\x1E";
    const std::string fields = "06" + gs + "PC-77" + gs + "1PWH1602B" + gs + "1TK/4" + gs + "Q1" + gs + "SU0031";
    for (const std::string& scan : std::vector<std::string>{
             "[)>" + rs + fields + rs + "\x04", "]d1[)>" + rs + fields + rs + "\x04\r\n", ">[)>" + fields,
             "[)>" + rs + fields + rs + "07free text" + rs + "\x04",
             "[)><RS>06<GS>1PWH1602B<GS>1TK/4<GS>25SU0031<RS><EOT>",
             "[)>" + rs + "12" + gs + "PNR WH1602B" + gs + "LOT K/4" + gs + "SER U0031" + rs + "\x04"}) {
        BOOST_TEST(scanned(scan).unit_serial() == "U0031", scan);
        BOOST_TEST(scanned(scan).lot.value_or("") == "K/4", scan);
        BOOST_TEST(scanned(scan).part_number.value_or("") == "WH1602B", scan);
    }
    for (const std::string& scan : std::vector<std::string>{
             "]Q1https://example.org/01/04012345678901/10/K%2F4/21/U0031",
             "HTTP://EXAMPLE.ORG/P/01/4012345678901/21/U0031/?17=270101&10=K%2f4#a",
             "https://example.org/gtin/04012345678901/lot/K%2F4/ser/U0031",
             "[)>" + rs + "05" + gs + "0104012345678901" + gs + "10K/4" + gs + "21U0031" + rs + "\x04"}) {
        BOOST_TEST(scanned(scan).unit_serial() == "U0031", scan);
        BOOST_TEST(scanned(scan).lot.value_or("") == "K/4", scan);
        BOOST_TEST(scanned(scan).gtin.value_or("") == "04012345678901", scan);
    }
    BOOST_TEST(scanned("https://example.org/unit/01/7").unit_serial() == "https://example.org/unit/01/7");

    const auto refusal = [](const std::string& scan) { return error_of([&] { scanned(scan).unit_serial(); }); };
    BOOST_TEST(contains(refusal("[)>061PWH1602B1TK4SU0031"), "without its separators"));
    BOOST_TEST(contains(refusal("[)>" + rs + fields), "cut off"));
    BOOST_TEST(contains(refusal("[)>" + fields + gs + "SU0032"), "more than one serial number"));
    BOOST_TEST(contains(refusal("[)>06" + gs + "1TK4" + gs + "Q50"), "no serial number (field S)"));
    BOOST_TEST(contains(refusal("https://example.org/01/04012345678901/10/K4"), "no serial number (field 21)"));
    BOOST_TEST(contains(refusal("https://example.org/01/04012345678902/21/U1"), "wrong check digit"));
    BOOST_TEST(contains(refusal("https://example.org/01/04012345678901/21/U%0A"), "does not allow"));
    BOOST_TEST(contains(refusal("https://example.org/01/04012345678901/21"), "cut off"));
}

BOOST_AUTO_TEST_CASE(a_broken_scan_is_refused_with_its_cause) {
    const auto refusal = [](const std::string& scan) { return error_of([&] { scanned(scan).unit_serial(); }); };
    BOOST_TEST(contains(refusal("]C1010950110153000421S1"), "wrong check digit"));
    BOOST_TEST(contains(refusal("]C101095011"), "not 14 digits long"));
    BOOST_TEST(contains(refusal("]C110AB-123"), "no serial number"));
    BOOST_TEST(refusal("]C121" + std::string(20, 'S')).empty());
    BOOST_TEST(contains(refusal("]C121" + std::string(21, 'S')), "dropping separators"));
    BOOST_TEST(contains(refusal("]C121A" + gs + "21B"), "more than one GS1 serial number"));
    BOOST_TEST(contains(refusal("]C1SERIAL"), "no identifier"));
    BOOST_TEST(contains(refusal("]C0"), "nothing after its prefix"));
    BOOST_TEST(contains(refusal("A\xF8\x80"), "baud rate"));
    BOOST_TEST(contains(refusal("A\x1B[2J"), "not text"));
    BOOST_TEST(contains(refusal(std::string(longest_barcode + 1, 'A')), "longer than 4096 bytes"));
}

BOOST_AUTO_TEST_CASE(no_scan_gives_a_serial_that_is_empty_or_holds_a_separator) {
    const std::vector<std::string> pieces{"]C1", "]C0", "]", gs, "(", ")", "21", "10", "01", "17", "140704", "A", " "};
    std::mt19937 random(1);
    int accepted = 0;
    for (int round = 0; round < 3000; ++round) {
        std::string scan;
        for (auto count = random() % 7; count > 0; --count) {
            scan += pieces[random() % pieces.size()];
        }
        try {
            if (const std::optional<Barcode> barcode = parse_barcode(scan)) {
                const std::string serial = barcode->unit_serial();
                BOOST_REQUIRE_MESSAGE(!serial.empty() && !contains(serial, gs), scan);
                ++accepted;
            }
        } catch (const common::InputError&) {
            continue;
        }
    }
    BOOST_TEST(accepted > 1000);
}

struct SerialScanner {
    std::string next() { return reader.next(10s).value().text; }

    testing::PseudoTerminal terminal;
    Scanner reader{{.serial = {.port = terminal.port()}, .idle = 1h}};
};

BOOST_FIXTURE_TEST_CASE(any_line_ending_ends_a_scan, SerialScanner) {
    terminal.send(
        "A\rB\nC\r\n\r\nD\t\x02"
        "E\x03\r\n");
    for (const char* const text : {"A", "B", "C", "D", "E"}) {
        BOOST_TEST(next() == text);
    }
    BOOST_TEST(!reader.next(0s).has_value());
}

BOOST_FIXTURE_TEST_CASE(a_scan_may_come_in_pieces, SerialScanner) {
    terminal.send("A00");
    BOOST_TEST(!reader.next(20ms).has_value());
    terminal.send("01\r");
    BOOST_TEST(next() == "A0001");
}

BOOST_AUTO_TEST_CASE(silence_ends_a_scan_that_has_no_ending) {
    const testing::PseudoTerminal terminal;
    Scanner reader({.serial = {.port = terminal.port()}, .idle = 20ms});
    terminal.send("]C0A0001");
    BOOST_TEST(reader.next(10s).value().text == "A0001");
}

BOOST_FIXTURE_TEST_CASE(a_bad_scan_does_not_spoil_the_next, SerialScanner) {
    terminal.send("\xFF\xFE\r" + std::string(5000, 'X') + "\rA0002\r");
    BOOST_CHECK_THROW(next(), common::InputError);
    BOOST_CHECK_THROW(next(), common::InputError);
    BOOST_TEST(next() == "A0002");
}

BOOST_FIXTURE_TEST_CASE(an_unplugged_scanner_is_a_station_fault, SerialScanner) {
    terminal.unplug();
    BOOST_CHECK_THROW(next(), common::StationFault);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::hal
