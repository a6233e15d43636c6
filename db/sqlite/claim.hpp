#pragma once

#include <optional>
#include <string_view>

#include "db/database.hpp"

namespace lcdqa::db {

/// The sole right to a name among all users of one database. The kernel holds it, as a lock on a file beside the
/// database, so it ends with its process however that ends.
class Claim {
public:
    /// Empty when another holds it.
    static std::optional<Claim> take(const Database& database, std::string_view name);

    Claim(Claim&& other) noexcept;
    Claim& operator=(Claim&& other) noexcept;
    ~Claim();

private:
    explicit Claim(int descriptor) : descriptor_(descriptor) {}

    int descriptor_;
};

}  // namespace lcdqa::db
