#pragma once

#include <QObject>
#include <QPointer>
#include <atomic>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <type_traits>

#include "common/error.hpp"
#include "common/job_thread.hpp"

namespace lcdqa::app::gui {

/// Why a job did not finish.
struct Problem {
    std::optional<common::FaultKind> fault;  ///< Empty for bad input.
    common::Message detail;
};
using OnProblem = std::function<void(const Problem&)>;

/// Whom a job is for.
struct Requester {
    Requester(QObject* asking) : object(asking) {}

    QObject* object;
    bool replaces_waiting = false;
};

/// For a view that only wants its newest request: an earlier one that has not started is dropped.
Requester latest(QObject* view);

/// A thread that runs jobs in order and hands their results back to the interface thread. It finishes the jobs
/// already given before it ends, since one may be a record to store.
class Worker {
public:
    /// Runs `job` here, then `done` or `failed` on the interface thread, unless the requester has gone by then.
    /// A job must not touch a widget.
    template <typename Job, typename Done>
    void run(Requester requester, Job job, Done done, OnProblem failed) {
        using Result = std::invoke_result_t<Job>;
        if constexpr (std::is_void_v<Result>) {
            enqueue(requester, std::move(job), std::move(done), std::move(failed));
        } else {
            auto result = std::make_shared<std::optional<Result>>();
            enqueue(
                requester, [result, job = std::move(job)] { result->emplace(job()); },
                [result, done = std::move(done)] { done(std::move(**result)); }, std::move(failed));
        }
    }

    /// From a running job: has the interface thread do `action`, before the job's own result.
    void post(std::function<void()> action);

    /// No job is waiting, running or undelivered.
    bool idle() const { return replies_.empty(); }

private:
    struct Reply {
        QPointer<QObject> requester;
        const QObject* replaceable_by;
        std::shared_ptr<std::atomic_bool> dropped;  ///< Has no effect once the job has started.
        std::function<void()> done;
        OnProblem failed;
    };

    void enqueue(Requester requester, std::function<void()> job, std::function<void()> done, OnProblem failed);
    void deliver(bool ran, const std::optional<Problem>& problem);

    QObject mailbox_;
    std::deque<Reply> replies_;  ///< The interface thread's alone.
    common::JobThread thread_;
};

}  // namespace lcdqa::app::gui
