#pragma once

#include <filesystem>
#include <string>

#include "db/lots/issued_reports.hpp"
#include "reports/layout/document.hpp"

namespace lcdqa::reports {

struct Letterhead {
    std::string company;
    std::string company_chinese;
    std::string address;
    std::filesystem::path logo;  ///< Empty for none.
    Paper paper = Paper::a4;
};

/// What a person types in. Each may be left empty, to be filled in by hand.
struct FormFields {
    std::string written_by;
    std::string approved_by;
    std::string remarks;
    std::string customer;
    std::string drawing;        ///< Approval only: the drawing's revision, number and copies.
    std::string specification;  ///< Approval only: copies of the specification.
};

struct ReportRequest {
    db::ReportSubject subject;
    Letterhead letterhead;
    FormFields fields;
    std::string issued_by;
};

// These may run on any thread once start_graphics() has. They throw InputError for an unknown lot or serial, or a logo
// that cannot be read.

/// Marked as a draft. It takes no number and stores nothing.
Document draft_report(db::Database& database, const ReportRequest& request);

/// Whether the records, with this letterhead on either paper, still give the digest that `report` was issued with.
bool is_current(db::Database& database, const db::IssuedReport& report, const Letterhead& letterhead);

struct Issue {
    db::IssuedReport report;
    bool is_new = false;  ///< False when the latest revision already says exactly this.
    Document document;    ///< For preview and printing.
    std::string pdf;      ///< The bytes that were stored when this revision was first issued.
};

/// Numbers the report and stores it, unless nothing has changed since its latest revision.
Issue issue_report(db::Database& database, const ReportRequest& request);
/// The same, and writes the PDF atomically. No number is taken when the file cannot be made.
Issue write_report(db::Database& database, const ReportRequest& request, const std::filesystem::path& file);

}  // namespace lcdqa::reports
