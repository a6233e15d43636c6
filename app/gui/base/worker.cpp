#include "app/gui/base/worker.hpp"

#include <utility>

namespace lcdqa::app::gui {
namespace {

std::optional<Problem> problem_from(const std::function<void()>& job) {
    try {
        job();
        return std::nullopt;
    } catch (const common::StationFault& fault) {
        return Problem{fault.kind(), fault.message()};
    } catch (const common::InputError& error) {
        return Problem{std::nullopt, error.message()};
    } catch (const std::exception& error) {
        return Problem{common::FaultKind::internal, common::message_of(error)};
    }
}

}  // namespace

Requester latest(QObject* view) {
    Requester requester(view);
    requester.replaces_waiting = true;
    return requester;
}

void Worker::post(std::function<void()> action) {
    QMetaObject::invokeMethod(&mailbox_, std::move(action), Qt::QueuedConnection);
}

void Worker::enqueue(Requester requester, std::function<void()> job, std::function<void()> done, OnProblem failed) {
    for (const Reply& reply : replies_) {
        if (requester.replaces_waiting && reply.replaceable_by == requester.object) {
            *reply.dropped = true;
        }
    }
    const auto dropped = std::make_shared<std::atomic_bool>(false);
    replies_.push_back({requester.object, requester.replaces_waiting ? requester.object : nullptr, dropped,
                        std::move(done), std::move(failed)});
    thread_.post([this, dropped, job = std::move(job)] {
        const bool ran = !*dropped;
        post([this, ran, problem = ran ? problem_from(job) : std::nullopt] { deliver(ran, problem); });
    });
}

void Worker::deliver(bool ran, const std::optional<Problem>& problem) {
    const Reply reply = std::move(replies_.front());
    replies_.pop_front();
    if (!ran || !reply.requester) {
        return;
    }
    if (problem) {
        reply.failed(*problem);
    } else {
        reply.done();
    }
}

}  // namespace lcdqa::app::gui
