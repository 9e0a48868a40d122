// The check on graphs that random programs seldom make.

#include "prover/reduced/hand_overs.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace interleave::prover {
namespace {

struct Passage {
    Node from;
    Node to;
    Acts acts;
};

constexpr ThreadId kGiver{0};
constexpr ThreadId kTaker{1};
constexpr vm::Address kBox = vm::address_in(lang::block_at(lang::SiteId{9}), 0, 1);
constexpr Act kFill{Act::Kind::Write, kGiver, 1};
constexpr Act kPost{Act::Kind::Give, kGiver, 0, kBox + 1};
constexpr Act kWait{Act::Kind::Take, kTaker, 0, kBox + 1};
constexpr Act kLook{Act::Kind::Read, kTaker, 1};

bool is_in_order(const std::vector<Passage>& passages) {
    HandOvers graph;
    graph.add_edge(kNoNode, 0, graph.add_script({}));
    for (const Passage& each : passages)
        graph.add_edge(each.from, each.to, graph.add_script(each.acts));
    return graph.find_unordered(2, 4, [](vm::Address) { return true; }, 1024)->empty();
}

TEST(HandOvers, AWaitComesAfterOnlyThePostThatAnswersIt) {
    EXPECT_TRUE(is_in_order({{0, 1, {kFill, kPost, kWait, kLook}}}));
    Act early_wait = kWait;
    early_wait.detail = 1;
    EXPECT_FALSE(is_in_order({{0, 1, {kPost, kFill, kPost, early_wait, kLook}}}));
    EXPECT_TRUE(is_in_order({{0, 1, {kFill, kPost, kPost, early_wait, kLook}}}));
}

TEST(HandOvers, EveryWayToAStateCounts) {
    std::vector<Passage> passages{{0, 1, {kFill, kPost}}, {1, 3, {kWait, kLook}}};
    EXPECT_TRUE(is_in_order(passages));
    passages.insert(passages.end(), {{0, 2, {kPost}}, {2, 1, {kFill}}});
    EXPECT_FALSE(is_in_order(passages));
}

TEST(HandOvers, AStrideThatFailsCounts) {
    EXPECT_FALSE(is_in_order({{0, 1, {kFill}}, {1, kNoNode, {kLook}}}));
}

TEST(HandOvers, AnObjectHandsNothingToTheNextAtItsAddress) {
    EXPECT_FALSE(
        is_in_order({{0, 1, {kFill, kPost, {Act::Kind::End, kGiver, 0, kBox}, kWait, kLook}}}));
}

}  // namespace
}  // namespace interleave::prover
