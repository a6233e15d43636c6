#include "app/gui/shell/banner.hpp"

#include <QShortcut>

#include "app/gui/words/fault_words.hpp"
#include "fixtures/virtual/faults.hpp"
#include "inspection/criteria/criteria.hpp"

namespace lcdqa::app::gui {
namespace {

std::vector<Option> fault_options(const modules::Module& module) {
    namespace virtual_bench = fixtures::virtual_bench;
    const modules::Size glass = module.geometry.viewing_area;
    const inspection::Criteria criteria = inspection::load_criteria(module.criteria);
    const std::vector<inspection::SpotRow>& allowed = criteria.tables(module.size_class).spots;
    const common::Millimetres limit = allowed.empty() ? criteria.ignored_diameter : allowed.back().max_diameter;
    // In the margin above the elements.
    const QString borderline =
        QString("spot=%1,%2,%3").arg(glass.width.value / 2).arg(glass.height.value / 40 + 0.4).arg(limit.value);
    std::vector<Option> options{{Text::tr("A good unit"), ""}, {Text::tr("A spot on its limit"), utf8(borderline)}};
    for (const virtual_bench::FaultHelp& fault : virtual_bench::fault_catalogue(module)) {
        const QString form =
            fault.scope == virtual_bench::FaultScope::unit ? Text::tr("Bad unit: %1") : Text::tr("Station: %1");
        options.push_back({form.arg(virtual_fault_title(fault.name)), fault.example});
    }
    return options;
}

}  // namespace

SimulatedBanner::SimulatedBanner(Context& context)
    : context_(context),
      faults_(choice("virtual-fault")),
      menu_(boxed(row({label(Text::tr("Next unit (Ctrl+↑ ↓)"), 15), faults_}))) {
    setObjectName("banner");
    setAttribute(Qt::WA_StyledBackground);
    setFixedHeight(px(34));
    faults_->setFocusPolicy(Qt::NoFocus);
    faults_->setFixedWidth(px(390));
    on_choice(faults_, [this] { context_.virtual_fault = value_of(faults_); });
    for (const auto& [key, stride] : {std::pair(Qt::Key_Down, 1), std::pair(Qt::Key_Up, -1)}) {
        connect(new QShortcut(QKeySequence(Qt::CTRL | key), faults_), &QShortcut::activated, this,
                [this, step = stride] {
                    faults_->setCurrentIndex((faults_->currentIndex() + step + faults_->count()) %
                                             std::max(faults_->count(), 1));
                    context_.virtual_fault = value_of(faults_);
                });
    }
    fill(this, row({label(Text::tr("SIMULATED"), 19, Tone::plain, true),
                    label(Text::tr("Virtual bench. No real unit is being tested."), 16), spring, menu_},
                   14));
    layout()->setContentsMargins(px(16), 0, px(12), 0);
    menu_->hide();
}

void SimulatedBanner::offer_faults_of(const std::shared_ptr<const modules::Module>& module) {
    if (std::exchange(module_, module) == module) {
        return;
    }
    menu_->hide();
    if (module) {
        context_.chores.run(
            latest(this), [module] { return fault_options(*module); },
            [this](const std::vector<Option>& options) {
                faults_->clear();
                set_options(faults_, options);
                choose(faults_, context_.virtual_fault);
                menu_->setVisible(module_ != nullptr);
            },
            context_.complain);
    }
}

}  // namespace lcdqa::app::gui
