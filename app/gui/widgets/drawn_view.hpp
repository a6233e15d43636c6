#pragma once

#include <functional>

#include "app/gui/base/context.hpp"
#include "app/gui/widgets/image_view.hpp"
#include "common/image/image.hpp"

namespace lcdqa::app::gui {

/// A picture that a worker makes, to the size of the view, and makes again when that changes.
class DrawnView : public ImageView {
public:
    using Maker = std::function<QImage(QSize room)>;
    using Painting = std::function<void(QPainter&, const QRectF&)>;

    DrawnView(Context& context, const char* name, const QString& when_empty = {}, Ground ground = Ground::dark);

    /// Frames that come faster than they can be shown are dropped. An empty maker empties the view at once.
    void show_made(Maker maker);
    void show_frame(const common::Image& frame);
    void show_painted(const Painting& painting, const QColor& ground = Qt::white);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void remake();

    Context& context_;
    Maker maker_;
    int times_emptied_ = 0;
};

}  // namespace lcdqa::app::gui
