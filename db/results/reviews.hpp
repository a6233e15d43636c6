#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/audit/audit.hpp"
#include "db/results/results.hpp"

namespace lcdqa::db {

/// A person's verdict on a result. The result itself never changes, and the latest review counts.
struct Review {
    std::string result_id;
    inspection::Verdict verdict = inspection::Verdict::fail;  ///< pass or fail
    bool major = false;                                       ///< The classes in which the unit is defective.
    bool minor = false;
    bool overrule = false;  ///< It went against the station or an earlier review.
    Signed by;
};

struct ReviewRequest {
    std::string result_id;
    inspection::Verdict verdict = inspection::Verdict::fail;
    /// For a fail. Empty for the classes that the station left for review; needed to fail a unit that it passed.
    std::optional<inspection::DefectClass> defect_class;
    /// Without it, only what awaits review can be decided. The caller checks who may overrule.
    bool overrule = false;
    Signature signature;
};

Review decide_review(Database& database, const ReviewRequest& request);
std::vector<Review> reviews_of(Database& database, const std::string& result_id);  ///< Oldest first.
/// Results in review that nobody has decided, oldest first. An empty lot is any.
std::vector<ResultRow> awaiting_review(Database& database, const std::string& lot, int limit);

/// Why a unit that this review failed did not pass.
common::Message failure_by(const Review& review);

}  // namespace lcdqa::db
