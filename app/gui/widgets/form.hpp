#pragma once

#include <QPointer>
#include <functional>

#include "app/gui/base/context.hpp"
#include "app/gui/base/controls.hpp"
#include "db/audit/audit.hpp"

namespace lcdqa::app::gui {

/// A card of fields with one action, which Enter takes. It is deaf from then until refuse() or finish().
class Form : public QWidget {
public:
    struct Wording {
        QString title;
        QString explanation;
        QString action;
        Tone tone = Tone::busy;
    };
    using Submit = std::function<void(Form*)>;

    Form(const Wording& wording, QLayout* fields, Submit submit, int width = 560);

    /// Lays it over the window that holds `beside`, which takes no keys until it closes.
    void open_over(QWidget* beside);
    /// Says what is wrong, and takes input again.
    void refuse(const QString& why, QWidget* culprit = nullptr);
    OnProblem refusal();
    void finish();

    /// The one that lies over `window`, if any.
    static Form* open_in(const QWidget* window);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void submit();

    Submit submit_;
    QLabel* complaint_;
    QPushButton* confirm_;
    QPushButton* cancel_;
    bool waiting_ = false;
    QPointer<QWidget> veil_;
    QPointer<QWidget> covered_;
    QPointer<QWidget> earlier_focus_;
};

/// Asks why, then stores a decision under the user's name. `store` runs on a worker.
void ask_reason(Context& context, QWidget* beside, const Form::Wording& wording,
                std::function<void(db::Database&, const db::Signature&)> store, Action done);

}  // namespace lcdqa::app::gui
