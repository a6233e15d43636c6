#include "app/station/lots/reporting.hpp"

namespace lcdqa::app {

reports::Letterhead letterhead(const Settings& settings) {
    return {settings.company, settings.company_chinese, settings.company_address, settings.logo,
            settings.letter_paper ? reports::Paper::letter : reports::Paper::a4};
}

reports::Issue write_lot_report(db::Database& database, db::ReportKind kind, const std::string& lot,
                                const std::string& who, const std::filesystem::path& file) {
    return reports::write_report(database, {{kind, lot}, letterhead(load_settings()), {.written_by = who}, who}, file);
}

}  // namespace lcdqa::app
