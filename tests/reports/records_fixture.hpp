#pragma once

#include <boost/test/unit_test.hpp>

#include "common/files.hpp"
#include "modules/file/module_file.hpp"
#include "tests/reports/made_up_results.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {

/// Serials that a spreadsheet, a markup language, a format string or a shell would take for something else.
inline const std::vector<std::string>& hostile_serials() {
    static const std::vector<std::string> serials{"=1+1",
                                                  "<b>",
                                                  "007",
                                                  "样品-1",
                                                  "1E5",
                                                  "@A1",
                                                  "a,\"b\";c",
                                                  "&amp;]]>",
                                                  "%s{0}",
                                                  "../up",
                                                  "_x0041_",
                                                  "<r>x</r>",
                                                  "12345678901234567890"};
    return serials;
}

struct RecordsFixture {
    TempFolder folder;
    db::Database database{folder / "records.db"};
    modules::Module module = modules::load_module("JHB12864C");
    int stored = 0;

    /// Into the lot L1.
    inspection::UnitResult store(const std::string& serial, Flaw flaw = Flaw::none,
                                 const std::function<void(inspection::UnitResult&)>& change = {}) {
        inspection::UnitResult result = made_up_result(module, serial, "L1", stored++, flaw);
        if (change) {
            change(result);
        }
        db::save_result(database, result);
        return result;
    }

    void store_good(int count, const std::function<void(inspection::UnitResult&)>& change = {}) {
        database.write([&] {
            for (int unit = 0; unit < count; ++unit) {
                store("S" + std::to_string(1001 + stored), Flaw::none, change);
            }
        });
    }

    Finished command(std::vector<std::string> arguments) const {
        arguments.insert(arguments.end(), {"--db", database.file(), "--operator", "Bo"});
        return lcdqa(std::move(arguments));
    }

    std::string bytes_of(const std::string& name) const {
        return common::read_file(folder / name, 64 * common::mebibyte);
    }
};

/// What a program that must succeed prints.
inline std::string output_of(const std::vector<std::string>& command) {
    const Finished finished = run(command);
    BOOST_REQUIRE_MESSAGE(finished.exit_code == 0, finished.err);
    return finished.out;
}

inline void check_holds(const std::string& text, const std::vector<std::string>& parts) {
    for (const std::string& part : parts) {
        BOOST_TEST(contains(text, part), "\"" << part << "\" is not in:\n" << text);
    }
}

}  // namespace lcdqa::testing
