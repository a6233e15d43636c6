#include "tests/db/sync/postgres.hpp"

#include <netinet/in.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <stdexcept>
#include <thread>

#include <fmt/core.h>

#include "common/text/text.hpp"

namespace lcdqa::testing {
namespace {

constexpr uid_t nobody = 65534;

int free_loopback_port() {
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof address;
    const bool bound = bind(listener, reinterpret_cast<sockaddr*>(&address), length) == 0 &&
                       getsockname(listener, reinterpret_cast<sockaddr*>(&address), &length) == 0;
    close(listener);
    if (!bound) {
        throw std::runtime_error("no free port on the loopback address");
    }
    return ntohs(address.sin_port);
}

std::string output_of(const std::vector<std::string>& command) {
    const Finished finished = run(command);
    if (finished.exit_code != 0) {
        throw std::runtime_error(command.front() + ": " + finished.err);
    }
    return std::string(common::trimmed(finished.out));
}

std::vector<std::string> as_server_user(std::vector<std::string> command) {
    command.insert(command.begin(), {"setpriv", "--pdeathsig=QUIT"});
    if (geteuid() == 0) {
        command.insert(command.begin() + 1,
                       {fmt::format("--reuid={}", nobody), fmt::format("--regid={}", nobody), "--clear-groups"});
    }
    return command;
}

/// The user's own PGHOST, PGSERVICE, passwords and the like must not lead a test anywhere else.
void forget_libpq_settings(const TempFolder& folder) {
    std::vector<std::string> names;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        if (std::string_view(*entry).starts_with("PG")) {
            names.push_back(common::split(*entry, '=').front());
        }
    }
    for (const std::string& name : names) {
        unsetenv(name.c_str());
    }
    setenv("PGPASSFILE", (folder / "no-passwords").c_str(), 1);
    setenv("PGGSSENCMODE", "disable", 1);
    setenv("PGSSLMODE", "disable", 1);
}

}  // namespace

Postgres& Postgres::shared() {
    static Postgres server;
    return server;
}

Postgres::Postgres() : programs_(output_of({"pg_config", "--bindir"})), port_(free_loopback_port()) {
    forget_libpq_settings(folder_);
    if (geteuid() == 0 && chown(folder_.path().c_str(), nobody, nobody) != 0) {
        throw std::runtime_error("cannot hand the server's folder to \"nobody\"");
    }
    const std::filesystem::path password_file = folder_.write("password", password);
    std::filesystem::permissions(password_file, std::filesystem::perms::others_read,
                                 std::filesystem::perm_options::add);
    output_of(as_server_user({programs_ / "initdb", "--pgdata", folder_ / "data", "--username=admin", "--no-sync",
                              "--encoding=UTF8", "--locale=C", "--auth=scram-sha-256", "--pwfile", password_file}));
    start();
}

Postgres::~Postgres() {
    crash();
}

void Postgres::start() {
    std::vector<std::string> command =
        as_server_user({programs_ / "postgres", "-D", folder_ / "data", "-h", "127.0.0.1", "-p", std::to_string(port_),
                        "-k", "", "-c", "fsync=off", "-c", "log_min_messages=panic"});
    std::vector<char*> arguments(command.size() + 1);
    std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, "/");
    const int error = posix_spawnp(&process_, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    for (int attempt = 0; error == 0 && attempt < 600 && waitpid(process_, nullptr, WNOHANG) == 0; ++attempt) {
        if (run({programs_ / "pg_isready", "--dbname", url("postgres")}).exit_code == 0) {
            return;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    throw std::runtime_error("PostgreSQL did not start");
}

void Postgres::crash() {
    if (process_ != 0) {
        kill(process_, SIGQUIT);
        waitpid(process_, nullptr, 0);
        process_ = 0;
    }
}

std::string Postgres::new_database(const std::string& options) {
    std::string name = fmt::format("factory{}", ++databases_);
    ask("postgres", fmt::format("CREATE DATABASE {} {}", name, options));
    return name;
}

std::string Postgres::url(const std::string& database, const std::string& login) const {
    return fmt::format("postgresql://{}@127.0.0.1:{}/{}", login.empty() ? fmt::format("admin:{}", password) : login,
                       port_, database);
}

std::string Postgres::ask(const std::string& database, const std::string& sql) const {
    return output_of({programs_ / "psql", "--no-psqlrc", "--no-align", "--tuples-only", "--quiet", "--dbname",
                      url(database) + "?client_encoding=UTF8", "--command", sql});
}

}  // namespace lcdqa::testing
