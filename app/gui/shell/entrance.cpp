#include "app/gui/shell/entrance.hpp"

#include "app/gui/engineering/engineering.hpp"
#include "app/gui/widgets/new_pin.hpp"
#include "app/gui/words/fault_words.hpp"
#include "app/gui/words/words.hpp"
#include "common/message/say.hpp"
#include "common/version.hpp"

namespace lcdqa::app::gui {
namespace {

constexpr int free_tries = 5;
constexpr std::chrono::seconds lock_time(30);

QWidget* centred(Form* form, QWidget* first_focus) {
    QLabel* product = label(Text::tr("LCD module test station"), 34, Tone::plain, true);
    QLabel* version = caption("lcdqa " + qt(common::software_version()));
    for (QLabel* text : {product, version}) {
        text->setObjectName("on-dark");
        text->setAlignment(Qt::AlignCenter);
    }
    QWidget* page = boxed(row({spring, column({spring, product, form, version, spring}, 20), spring}));
    page->setObjectName("entrance");
    page->setFocusProxy(first_focus);
    return page;
}

}  // namespace

QWidget* make_welcome(Context& context, const SignedIn& signed_in) {
    QLineEdit* name = entry("first-name");
    const NewPin pin;
    QComboBox* bench = choice("first-bench", bench_options(context), context.preferences.bench);
    const auto submit = [=, &context](Form* form) {
        const Account account{text_of(name), Role::engineer};
        if (account.name.empty()) {
            form->refuse(Text::tr("Enter a name."), name);
        } else if (const auto typed = pin.accepted_by(form)) {
            const auto add = [account, typed] {
                Accounts accounts(default_accounts_file());
                // Another copy of the program may have been first.
                if (!accounts.list().empty()) {
                    throw common::InputError(say<"this station now has accounts; start the program again",
                                                 "本工位已建立账户，请重新启动程序">());
                }
                accounts.add(account, *typed);
            };
            const auto added = [=, &context] {
                context.preferences.bench = value_of(bench);
                signed_in(account);
                context.record("account-added", account.name, common::name_of(account.role));
            };
            context.chores.run(form, add, added, form->refusal());
        }
    };
    return centred(
        new Form({Text::tr("Welcome"),
                  Text::tr("Make the first account, which is an engineer's. With no hardware, start on the "
                           "virtual bench: everything works, and results are marked as simulated."),
                  Text::tr("Start")},
                 column({field(Text::tr("Your name"), name), pin.fields(), field(Text::tr("Bench"), bench)}), submit),
        name);
}

QWidget* make_sign_in(Context& context, const std::vector<Account>& accounts, SignInGuard& guard,
                      const SignedIn& signed_in) {
    std::vector<Option> people;
    people.reserve(accounts.size());
    for (const Account& account : accounts) {
        people.push_back({qt(account.name) + separator + word(account.role), account.name});
    }
    QComboBox* name = untranslated(choice("sign-in-name", people, context.preferences.user));
    QLineEdit* pin = pin_entry("sign-in-pin");
    const auto submit = [=, &context, &guard](Form* form) {
        const std::string typed = utf8(pin->text());
        pin->clear();
        if (typed.empty() || !guard.locked_until.hasExpired()) {
            form->refuse(typed.empty() ? Text::tr("Enter your PIN.")
                                       : Text::tr("Too many wrong PINs. Wait %1 seconds.")
                                             .arg(guard.locked_until.remainingTime() / 1000 + 1),
                         pin);
            return;
        }
        const auto checked = [=, &guard](const std::optional<Account>& account) {
            if (account) {
                guard = {};
                signed_in(*account);
                return;
            }
            if (++guard.wrong_in_a_row >= free_tries) {
                guard.locked_until.setRemainingTime(lock_time);
            }
            form->refuse(Text::tr("That PIN is wrong."), pin);
        };
        context.chores.run(
            form, [who = value_of(name), typed] { return Accounts(default_accounts_file()).sign_in(who, typed); },
            checked, form->refusal());
    };
    return centred(new Form({Text::tr("Sign in"), Text::tr("Everything that you do is recorded under your name."),
                             Text::tr("Sign in")},
                            column({field(Text::tr("Name"), name), field(Text::tr("PIN"), pin)}), submit, 460),
                   name);
}

QWidget* make_start_failure(const Problem& problem, const Action& try_again) {
    auto* form = new Form(
        {Text::tr("The station cannot start"), Text::tr("Call an engineer."), Text::tr("Try again")},
        column({paragraph(problem_text(problem), Tone::bad)}), [try_again](Form* /*form*/) { try_again(); }, 680);
    return centred(form, form->findChild<QWidget*>("confirm"));
}

}  // namespace lcdqa::app::gui
