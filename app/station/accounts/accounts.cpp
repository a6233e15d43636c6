#include "app/station/accounts/accounts.hpp"

#include <fmt/core.h>
#include <sodium.h>

#include <algorithm>
#include <array>

#include "common/files.hpp"
#include "common/message/say.hpp"
#include "common/paths.hpp"
#include "common/text/toml.hpp"

namespace lcdqa::app {
namespace {

namespace fs = std::filesystem;

struct StoredAccount {
    Account account;
    std::string pin_hash;
};

std::vector<StoredAccount> read_accounts(const fs::path& file) {
    if (!fs::exists(file)) {
        return {};
    }
    const auto root = common::TomlTable::read(file);
    root.integer("format", 1, 1);
    std::vector<StoredAccount> accounts;
    for (const common::TomlTable& table : root.tables("account")) {
        accounts.push_back({{table.text("name"), table.choice<Role>("role")}, table.text("pin_hash")});
        if (!accounts.back().pin_hash.starts_with(crypto_pwhash_STRPREFIX)) {
            table.refuse("pin_hash", "not an Argon2id hash; set PINs in lcdqa-station");
        }
    }
    // An emptied file must not look like a first start, which lets anyone become the engineer.
    if (accounts.empty()) {
        root.refuse("account", "there is none; restore the file, or delete it to start again");
    }
    root.refuse_unknown_keys();
    return accounts;
}

std::string quoted_for_toml(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        quoted.append(letter == '"' || letter == '\\' ? 1 : 0, '\\').push_back(letter);
    }
    return quoted + '"';
}

void write_accounts(const fs::path& file, const std::vector<StoredAccount>& accounts) {
    if (std::ranges::none_of(accounts, [](const StoredAccount& one) { return one.account.role == Role::engineer; })) {
        throw common::InputError(
            say<"the station needs at least one engineer's account", "测试站至少需要一个工程师账户">());
    }
    std::string text = "# Written by lcdqa-station. Change accounts there.\nformat = 1\n";
    for (const StoredAccount& one : accounts) {
        text += fmt::format("\n[[account]]\nname = {}\nrole = \"{}\"\npin_hash = \"{}\"\n",
                            quoted_for_toml(one.account.name), common::name_of(one.account.role), one.pin_hash);
    }
    fs::create_directories(file.parent_path());
    common::AtomicFile output(file);
    // Private before the first hash is in it: a short PIN can be found from its hash by trying them all.
    fs::permissions(output.temporary(), fs::perms::owner_read | fs::perms::owner_write);
    output.write(text);
    output.commit();
}

auto find_account(std::vector<StoredAccount>& accounts, std::string_view name) {
    return std::ranges::find_if(accounts, [name](const StoredAccount& one) {
        return common::equal_ignoring_case(one.account.name, common::trimmed(name));
    });
}

auto existing_account(std::vector<StoredAccount>& accounts, std::string_view name) {
    const auto found = find_account(accounts, name);
    if (found == accounts.end()) {
        throw common::InputError(say<"there is no account named \"{}\"", "没有名为“{}”的账户">(name));
    }
    return found;
}

void start_sodium() {
    if (sodium_init() < 0) {
        throw std::runtime_error("libsodium cannot start");
    }
}

std::string hashed_pin(std::string_view pin) {
    if (!is_acceptable_pin(pin)) {
        throw common::InputError(
            say<"a PIN needs {} to {} characters, and may not be one repeated or a run such as 1234",
                "PIN 须为 {} 至 {} 个字符，且不能是同一字符重复或 1234 这样的连号">(shortest_pin, longest_pin));
    }
    start_sodium();
    std::array<char, crypto_pwhash_STRBYTES> hash{};
    if (crypto_pwhash_str(hash.data(), pin.data(), pin.size(), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                          crypto_pwhash_MEMLIMIT_INTERACTIVE) != 0) {
        throw std::runtime_error("there is not enough memory to hash a PIN");
    }
    return hash.data();
}

}  // namespace

std::span<const common::Named<Role>> names(Role /*unused*/) {
    static constexpr std::array<common::Named<Role>, 3> table{
        {{Role::line_operator, "operator"}, {Role::qa, "qa"}, {Role::engineer, "engineer"}}};
    return table;
}

bool may(Role role, Permission permission) {
    switch (permission) {
        case Permission::decide_review:
        case Permission::sign_for_quality: return role != Role::line_operator;
        case Permission::set_up_station:
        case Permission::manage_accounts: return role == Role::engineer;
    }
    return false;
}

bool is_acceptable_pin(std::string_view pin) {
    const auto steps_by = [pin](int step) {
        return std::ranges::adjacent_find(pin, [step](char a, char b) { return b - a != step; }) == pin.end();
    };
    return pin.size() >= shortest_pin && pin.size() <= longest_pin && !steps_by(0) && !steps_by(1) && !steps_by(-1);
}

fs::path default_accounts_file() {
    return common::user_config_folder() / "accounts.toml";
}

std::vector<Account> Accounts::list() const {
    std::vector<Account> accounts;
    for (StoredAccount& one : read_accounts(file_)) {
        accounts.push_back(std::move(one.account));
    }
    return accounts;
}

std::optional<Account> Accounts::sign_in(std::string_view name, std::string_view pin) const {
    auto accounts = read_accounts(file_);
    const auto found = find_account(accounts, name);
    start_sodium();
    if (found == accounts.end() || pin.empty() ||
        crypto_pwhash_str_verify(found->pin_hash.c_str(), pin.data(), pin.size()) != 0) {
        return std::nullopt;
    }
    return found->account;
}

void Accounts::add(const Account& account, std::string_view pin) {
    const std::string name(common::trimmed(account.name));
    const bool has_control = std::ranges::any_of(name, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; });
    if (name.empty() || name.size() > longest_account_name || has_control || !common::is_utf8(name)) {
        throw common::InputError(say<"an account needs a name: one line of text, of at most {} bytes",
                                     "账户需要名称：一行文字，最多 {} 字节">(longest_account_name));
    }
    auto accounts = read_accounts(file_);
    if (find_account(accounts, name) != accounts.end()) {
        throw common::InputError(say<"there is already an account named \"{}\"", "已有名为“{}”的账户">(name));
    }
    accounts.push_back({{name, account.role}, hashed_pin(pin)});
    write_accounts(file_, accounts);
}

void Accounts::set_pin(std::string_view name, std::string_view pin) {
    auto accounts = read_accounts(file_);
    existing_account(accounts, name)->pin_hash = hashed_pin(pin);
    write_accounts(file_, accounts);
}

void Accounts::remove(std::string_view name) {
    auto accounts = read_accounts(file_);
    accounts.erase(existing_account(accounts, name));
    write_accounts(file_, accounts);
}

}  // namespace lcdqa::app
