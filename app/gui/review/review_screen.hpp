#pragma once

#include "app/gui/widgets/image_view.hpp"
#include "app/gui/widgets/screen.hpp"
#include "app/gui/widgets/table.hpp"
#include "db/results/reviews.hpp"

namespace lcdqa::app::gui {

/// The units that wait for a person's verdict, each with its evidence. It also shows any other stored result.
class ReviewScreen : public Screen {
public:
    explicit ReviewScreen(Context& context);
    void show_result(const std::string& id);

private:
    struct Evidence {
        inspection::UnitResult result;
        std::vector<db::Review> reviews;
        modules::Geometry geometry;
        QImage overview;
        std::vector<QImage> crops;

        bool undecided() const { return result.verdict == inspection::Verdict::review && reviews.empty(); }
    };

    static Evidence gather(db::Database& database, const std::string& id);
    void entered() override;
    void left() override;
    void load(const std::string& id);
    void show_evidence(std::optional<Evidence> evidence);
    void show_defect(std::size_t index);
    void decide(inspection::Verdict verdict);

    Table* queue_;
    QLabel* title_;
    QLabel* state_;
    ImageView* picture_;
    Table* defects_;
    ImageView* crop_;
    QLabel* size_;
    QLabel* limit_;
    QLabel* note_;
    QPushButton* pass_;
    QPushButton* fail_;
    std::vector<db::ResultRow> waiting_;
    std::optional<Evidence> shown_;
    bool by_request_ = false;  ///< What is shown was asked for elsewhere, so the queue must not replace it.
};

}  // namespace lcdqa::app::gui
