// The art files, and the polygons that are made of them.

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <stdexcept>

#include "ui/art/character.hpp"

namespace interleave::ui {
namespace {

using level::ArtKind;

/// With none taken away for being inside out.
float area_covered(const Outline& outline, const Triangles& triangles) {
    float area = 0;
    for (std::size_t i = 0; i < triangles.size(); i += 3)
        area += std::abs(signed_area(std::array{outline[triangles[i]], outline[triangles[i + 1]],
                                                outline[triangles[i + 2]]}));
    return area;
}

TEST(Art, AConcaveOutlineIsCoveredOnce) {
    const Outline comb{{0, 0}, {1, 0}, {1, 2}, {2, 2}, {2, 0}, {3, 0}, {3, 3}, {0, 3}};
    EXPECT_FLOAT_EQ(area_covered(comb, clip_ears(comb)), 7);
    const Outline backwards(comb.rbegin(), comb.rend());
    EXPECT_FLOAT_EQ(area_covered(backwards, clip_ears(backwards)), 7);
}

TEST(Art, EveryShapeIsCoveredOnceAtEverySize) {
    for (const level::Art& art : level::all_art()) {
        for (const float scale : {0.1F, 1.F, 12.F}) {
            std::size_t number = 0;
            for (const Shape& shape : drawing_of(art, scale)) {
                const float area = std::abs(signed_area(shape.outline));
                // The inside of a stroke's tight bend may fold over a little.
                EXPECT_NEAR(area_covered(shape.outline, shape.triangles), area, area * 0.05F)
                    << art.name << ", shape " << number++ << ", at " << scale;
            }
        }
    }
}

TEST(Art, EveryHeadingReads) {
    for (const level::Art& art : level::all_art()) {
        SCOPED_TRACE(art.name);
        EXPECT_EQ(level::find_art(art.kind, art.name), &art);
        if (art.kind == ArtKind::Thing) {
            EXPECT_GT(ThingFacts(art).usual_size, 0);
        }
        if (art.kind == ArtKind::Pose) {
            EXPECT_LT(Stance(art)[Stance::Joint::BackFoot].y, 0);
        }
        if (art.kind == ArtKind::Set) {
            EXPECT_NE(ink_named(art.heading.at(0)).colour, 0);
        }
        if (art.kind != ArtKind::Character) continue;
        EXPECT_EQ(level::character_called(art.name), &art);
        for (std::size_t i = 0; i < 3; ++i) EXPECT_NO_THROW((void)ink_named(art.heading.at(i)));
    }
    for (const auto paint : level::kPaintNames) EXPECT_NE(ink_named(paint).colour, 0);
    EXPECT_FLOAT_EQ(number_in("-12.25"), -12.25F);
    EXPECT_THROW((void)number_in("1O"), std::logic_error);
}

}  // namespace
}  // namespace interleave::ui
