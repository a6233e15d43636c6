#include "db/plugins/postgres.hpp"

#include <poll.h>

#include <array>
#include <cstdlib>

#include <fmt/core.h>
#include <libpq-fe.h>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::db::sync {
namespace {

using Deadline = std::chrono::steady_clock::time_point;
using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

/// libpq's own complaints quote the address. And it would take a piece of a password with a bare @ or / for the host
/// or the port, which it quotes too.
void require_readable_address(const std::string& address) {
    if (const std::size_t scheme = address.find("://");
        address.starts_with("postgres") && scheme != std::string::npos) {
        const std::size_t last_at = address.rfind('@');
        if (last_at != std::string::npos && last_at != address.find_first_of("@/", scheme + 3)) {
            throw common::InputError("the server's URL has an @ or / inside a name or password: write %40 and %2F");
        }
    }
    const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options(
        PQconninfoParse(address.c_str(), nullptr), PQconninfoFree);
    if (!options || common::trimmed(address).empty()) {
        throw common::InputError(
            "the server's address cannot be read: write postgresql://USER@HOST:PORT/DATABASE, or service=NAME");
    }
}

std::string one_line(const char* message) {
    std::vector<std::string> lines = common::split(common::trimmed(message), '\n');
    // An indented line only asks whether the server is running.
    std::erase_if(lines, [](const std::string& line) { return line.starts_with('\t'); });
    return common::join(lines, "; ");
}

class PostgresServer final : public Server {
public:
    explicit PostgresServer(ServerSettings settings) : settings_(std::move(settings)) {
        require_readable_address(settings_.address);
        // What stands before the address is a default that it may override.
        const std::array<const char*, 7> keys{"connect_timeout",
                                              "keepalives_idle",
                                              "tcp_user_timeout",
                                              "fallback_application_name",
                                              "dbname",
                                              "client_encoding",
                                              nullptr};
        const char* timeout = std::getenv("PGCONNECT_TIMEOUT") != nullptr ? nullptr : "10";
        const std::array<const char*, 7> values{timeout, "30",   "60000", "lcdqa", settings_.address.c_str(),
                                                "UTF8",  nullptr};
        connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
        if (PQstatus(link()) != CONNECTION_OK || PQsetnonblocking(link(), 1) != 0) {
            fail(one_line(PQerrorMessage(link())), "check the address, the network, and the password in ~/.pgpass");
        }
        PQsetNoticeProcessor(link(), [](void* /*unused*/, const char* /*notice*/) {}, nullptr);
    }

    std::string description() const override {
        return fmt::format("{} on {}:{}", PQdb(link()), PQhost(link()), PQport(link()));
    }

    Answer run(const std::string& sql, const std::vector<std::string>& values) override {
        const Deadline deadline = std::chrono::steady_clock::now() + settings_.patience;
        send(sql, values, deadline);
        Answer answer;
        for (;;) {
            while (PQisBusy(link()) != 0) {
                wait(POLLIN, deadline);
            }
            const Result result(PQgetResult(link()), PQclear);
            if (!result) {
                return answer;
            }
            answer = answer_of(result.get());
        }
    }

private:
    PGconn* link() const { return connection_.get(); }

    [[noreturn]] static void fail(const std::string& cause, const char* remedy) {
        throw common::StationFault(common::FaultKind::storage, "factory database: " + cause, remedy);
    }

    [[noreturn]] void fail_link() const {
        fail(one_line(PQerrorMessage(link())), "sync again once the server is back; nothing is lost");
    }

    void send(const std::string& sql, const std::vector<std::string>& values, Deadline deadline) {
        std::vector<const char*> texts;
        texts.reserve(values.size());
        for (const std::string& value : values) {
            texts.push_back(value.c_str());
        }
        const int sent = values.empty() ? PQsendQuery(link(), sql.c_str())
                                        : PQsendQueryParams(link(), sql.c_str(), static_cast<int>(texts.size()),
                                                            nullptr, texts.data(), nullptr, nullptr, 0);
        int unsent = sent == 0 ? -1 : PQflush(link());
        for (; unsent == 1; unsent = PQflush(link())) {
            wait(POLLIN | POLLOUT, deadline);
        }
        if (unsent != 0) {
            fail_link();
        }
    }

    /// Waits a short while at most, so that a request to stop is seen.
    void wait(short events, Deadline deadline) {
        if (settings_.stop.stop_requested()) {
            throw common::StationFault(common::FaultKind::stopped, "the sync was stopped", "run it again to go on");
        }
        if (std::chrono::steady_clock::now() >= deadline) {
            fail(fmt::format("{} gave no answer within {:g} s", description(),
                             std::chrono::duration<double>(settings_.patience).count()),
                 "check the server and the network; nothing is lost");
        }
        pollfd socket{PQsocket(link()), events, 0};
        poll(&socket, 1, 100);
        if (PQconsumeInput(link()) == 0) {
            fail_link();
        }
    }

    Answer answer_of(PGresult* result) const {
        if (PQresultStatus(result) != PGRES_COMMAND_OK && PQresultStatus(result) != PGRES_TUPLES_OK) {
            const char* message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
            if (message == nullptr) {
                fail_link();
            }
            constexpr std::string_view insufficient_privilege = "42501";
            const char* state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
            fail(message,
                 state != nullptr && state == insufficient_privilege
                     ? "ask the server's administrator for the rights that docs/station/factory-database.md lists"
                     : "see the server's log, and sync again; nothing is lost");
        }
        Answer answer{.changed = common::parse_integer(PQcmdTuples(result)).value_or(0)};
        answer.rows.resize(PQntuples(result));
        for (int row = 0; row < PQntuples(result); ++row) {
            for (int column = 0; column < PQnfields(result); ++column) {
                answer.rows[row].emplace_back(PQgetvalue(result, row, column));
            }
        }
        return answer;
    }

    ServerSettings settings_;
    std::unique_ptr<PGconn, decltype(&PQfinish)> connection_{nullptr, PQfinish};
};

}  // namespace
}  // namespace lcdqa::db::sync

void lcdqa_connect_postgres(const lcdqa::db::sync::ServerSettings& settings,
                            std::unique_ptr<lcdqa::db::sync::Server>& server) {
    server = std::make_unique<lcdqa::db::sync::PostgresServer>(settings);
}
