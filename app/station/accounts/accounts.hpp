#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/names.hpp"

namespace lcdqa::app {

enum class Role { line_operator, qa, engineer };
std::span<const common::Named<Role>> names(Role);

/// What not everyone may do. Testing, the checklist and looking at records are open to every role.
enum class Permission {
    decide_review,
    sign_for_quality,  ///< Waive a checklist, issue a report, run a reliability campaign.
    set_up_station,    ///< The bench, calibration, golden units, limits and settings.
    manage_accounts,
};
bool may(Role role, Permission permission);

struct Account {
    std::string name;
    Role role = Role::line_operator;
};

inline constexpr std::size_t shortest_pin = 4;
inline constexpr std::size_t longest_pin = 64;
inline constexpr std::size_t longest_account_name = 96;  ///< In bytes of UTF-8.

/// Not one digit repeated, nor a run such as 1234.
bool is_acceptable_pin(std::string_view pin);

std::filesystem::path default_accounts_file();

/// The people who may use this station. There is no account until someone makes the first, which is an engineer's.
/// PINs are kept as salted Argon2id hashes, so the calls that take one are slow on purpose.
/// Names match in any letter case. A refusal, or a damaged file, is an InputError.
class Accounts {
public:
    explicit Accounts(std::filesystem::path file) : file_(std::move(file)) {}

    std::vector<Account> list() const;
    /// Empty for a wrong PIN or an unknown name.
    std::optional<Account> sign_in(std::string_view name, std::string_view pin) const;

    void add(const Account& account, std::string_view pin);
    void set_pin(std::string_view name, std::string_view pin);
    /// The last engineer stays.
    void remove(std::string_view name);

private:
    std::filesystem::path file_;
};

}  // namespace lcdqa::app
