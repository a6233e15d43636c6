#include <random>
#include <set>

#include <boost/test/unit_test.hpp>

#include "common/files.hpp"
#include "common/text/text.hpp"
#include "common/text/toml.hpp"
#include "common/timestamp.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::common {

using namespace std::string_literals;
using testing::contains;
using testing::error_of;

BOOST_AUTO_TEST_SUITE(saved_text)

BOOST_AUTO_TEST_CASE(every_encoding_gives_the_same_text) {
    const std::string clean = "a=样品\n";
    for (const std::string& saved :
         {clean, "\xEF\xBB\xBF" + clean, "a=样品\r\n"s, "a=样品\r"s, "a=样品\r\n\x1A"s, "a=\xD1\xF9\xC6\xB7\n"s,
          "\xFF\xFE"
          "a\0=\0\x37\x68\xC1\x54\n\0"s,
          "\xFE\xFF\0a\0=\x68\x37\x54\xC1\0\n"s}) {
        BOOST_TEST(decode_text(saved, "f") == clean);
    }
    BOOST_TEST(decode_text("a\0=\0b\0\n\0"s, "f") == "a=b\n");
}

BOOST_AUTO_TEST_CASE(what_cannot_be_decoded_is_refused_with_its_line) {
    BOOST_TEST(contains(error_of([] { decode_text("a\nb\nA\xF1o\n", "f.txt"); }), "f.txt:3:"));
    BOOST_TEST(contains(error_of([] { decode_text("\xFF\xFEx\0y"s, "f.txt"); }), "cut off"));
    BOOST_TEST(contains(error_of([] { decode_text("PK\x03\x04...", "f.xlsx"); }), "save it as CSV"));
}

BOOST_AUTO_TEST_CASE(numbers_are_whole_and_finite) {
    BOOST_TEST(parse_number("-1.5e1").value() == -15);
    for (const char* text : {"", "nan", "inf", "1e999", "1.5 V", "1,5", "0x10"}) {
        BOOST_TEST(!parse_number(text), text);
    }
    BOOST_TEST(parse_integer("007").value() == 7);
    BOOST_TEST(!parse_integer("99999999999999999999"));
}

BOOST_AUTO_TEST_CASE(pasted_spaces_are_trimmed) {
    BOOST_TEST(trimmed("\u00A0\u3000 A 1\t\u00A0") == "A 1");
}

BOOST_AUTO_TEST_CASE(different_texts_make_different_harmless_file_names) {
    std::mt19937 random(1);
    std::set<std::string> texts{"..", ".", "-rf", std::string(300, 'a'), std::string(301, 'a')};
    while (texts.size() < 500) {
        std::string text;
        for (auto left = 1 + random() % 4; left > 0; --left) {
            text += "a./\\%_ \n*"[random() % 9];
        }
        texts.insert(text);
    }
    std::set<std::string> file_names;
    for (const std::string& text : texts) {
        const std::string name = safe_file_name(text);
        BOOST_TEST((name.find_first_of("/\\\n*") == std::string::npos && name[0] != '.' && name[0] != '-'), name);
        BOOST_TEST(name.size() < 240U);
        file_names.insert(name);
    }
    BOOST_TEST(file_names.size() == texts.size());
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(whole_files)

BOOST_AUTO_TEST_CASE(an_abandoned_write_leaves_the_old_file_and_nothing_else) {
    const testing::TempFolder folder;
    const std::filesystem::path file = folder.write("report", "old");
    AtomicFile(file).write(std::string(mebibyte, 'x'));
    BOOST_TEST(read_file(file, 10) == "old");
    BOOST_TEST(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
    write_file(file, "new");
    BOOST_TEST(read_file(file, 10) == "new");
}

BOOST_AUTO_TEST_CASE(a_file_past_the_limit_or_without_end_is_refused) {
    const testing::TempFolder folder;
    const std::filesystem::path file = folder.write("four", "1234");
    BOOST_TEST(read_file(file, 4) == "1234");
    BOOST_CHECK_THROW(read_file(file, 3), InputError);
    BOOST_CHECK_THROW(read_file("/dev/zero", mebibyte), InputError);
    BOOST_CHECK_THROW(read_file(folder.path(), 4), InputError);
    BOOST_TEST(contains(error_of([&] { write_file(folder / "no/such", ""); }), "no/such"));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(timestamps)

BOOST_AUTO_TEST_CASE(the_offset_is_kept_beside_utc) {
    const Timestamp time = Timestamp::parse("2026-03-01T00:30:00.250+08:00");
    BOOST_TEST(time.unix_ms == 1772296200250);
    BOOST_TEST(time.iso() == "2026-03-01T00:30:00.250+08:00");
    BOOST_TEST(time.local_date() == "2026-03-01");
    BOOST_TEST(Timestamp::parse("2026-02-28T13:00:00.250-03:30").unix_ms == time.unix_ms);
}

BOOST_AUTO_TEST_CASE(impossible_and_ambiguous_dates_are_refused) {
    for (const char* text : {"2026-02-29", "2026-13-01", "01/02/2026", "2026-03-01 25:00", "yesterday"}) {
        BOOST_CHECK_THROW(Timestamp::parse(text), InputError);
    }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(toml_tables)

BOOST_AUTO_TEST_CASE(keys_match_in_any_case_but_only_once) {
    BOOST_TEST(TomlTable::parse("[Rail]\nVolts = 5", "f").table("rail").number("volts", {1, 9}) == 5);
    const auto read_twice_given = [] {
        const TomlTable root = TomlTable::parse("volts = 5\nVolts = 6", "f");
        root.number("volts", {1, 9});
        root.refuse_unknown_keys();
    };
    BOOST_TEST(contains(error_of(read_twice_given), "f:2:"));
}

BOOST_AUTO_TEST_CASE(not_a_number_is_outside_every_range) {
    BOOST_CHECK_THROW(TomlTable::parse("volts = nan", "f").number("volts", {1, 9}), InputError);
}

BOOST_AUTO_TEST_CASE(endless_nesting_is_refused) {
    std::string dotted;
    for (int level = 0; level < 100000; ++level) {
        dotted += "a.";
    }
    BOOST_CHECK_THROW(TomlTable::parse("a = " + std::string(100000, '['), "f"), InputError);
    BOOST_CHECK_THROW(TomlTable::parse(dotted + "a = 1", "f"), InputError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::common
