#pragma once

#include <span>
#include <vector>

#include "inspection/result.hpp"
#include "modules/module.hpp"

namespace lcdqa::inspection {

struct Criteria;

/// One defect for each mark, in the same order: a `line` or a `spot` by its length and width. Allowed and ignored
/// marks have the outcome `pass`. Some mark has `fail` only when the unit fails wherever the true sizes lie within
/// their uncertainties; some has `review` when the verdict turns on them.
std::vector<Defect> judge_marks(std::span<const Mark> marks, const Criteria& criteria, modules::SizeClass size);

/// A `mura` defect for a mark that has a diameter and a depth. It is in review when the verdict turns on the
/// uncertainty of either.
Defect judge_mura(const Mark& patch, const Criteria& criteria);

/// The record of a mark that wiped off, which `look` saw. Looks are numbered from 1.
Defect as_dust(const Mark& mark, int look, const Criteria& criteria);

/// The smallest marks that the images are sure to reveal, wherever in the viewing area they lie.
struct Resolution {
    common::Millimetres pixel_pitch;
    common::Millimetres smallest_spot;
    common::Millimetres thinnest_line;
};

/// An `unresolved` defect, in review, for each kind of mark that could count and yet go unseen.
std::vector<Defect> check_resolution(const Resolution& resolution, const Criteria& criteria);

}  // namespace lcdqa::inspection
