#include "game/grading/submissions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "game/grading/grade.hpp"
#include "game/grading/person_name.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using Kind = DownloadItem::Kind;
using Items = std::vector<DownloadItem*>;

constexpr std::size_t kMostFilesNamed = 5;

void gather_files(DownloadItem& item, Items& files) {
    if (item.kind != Kind::Folder) files.push_back(&item);
    for (DownloadItem& child : item.children) gather_files(child, files);
}

std::set<std::string> people_in(const DownloadItem& item) {
    std::set<std::string> people;
    if (item.kind == Kind::HandIn && !item.person.empty()) people.insert(name_key(item.person));
    for (const DownloadItem& child : item.children) people.merge(people_in(child));
    return people;
}

/// Canvas's names are so plain that a photo may have one, so those count only for hand-ins and
/// zips.
void gather_senders(const DownloadItem& folder, std::set<std::string>& keys) {
    for (const DownloadItem& child : folder.children) {
        const std::optional<Sender> sender = sender_in(child.name);
        if (!sender) {
            gather_senders(child, keys);
        } else if (sender->source != Sender::Source::Canvas || child.kind != Kind::Other) {
            keys.insert(sender->key);
        }
    }
}

std::size_t count_children(const DownloadItem& folder, Kind kind) {
    return static_cast<std::size_t>(
        std::count_if(folder.children.begin(), folder.children.end(),
                      [&](const DownloadItem& child) { return child.kind == kind; }));
}

/// Whether a folder among others is a section, and not one student's. A student may well send two
/// hand-ins, and sign them differently.
bool holds_several_students(const DownloadItem& folder) {
    std::set<std::string> senders;
    gather_senders(folder, senders);
    return senders.size() > 1 || people_in(folder).size() > 2;
}

/// Whether a folder that stands alone only wraps the class. In doubt it does, since a row too many
/// is noticed, and a row too few is not.
bool is_wrapper(const DownloadItem& folder) {
    const std::set<std::string> people = people_in(folder);
    if (people.size() == 1 && is_same_name(*people.begin(), folder.name)) return false;
    return folder.children.size() > 1 || count_children(folder, Kind::Folder) > 0 ||
           (folder.children.size() == 1 && sender_in(folder.children.front().name));
}

/// What an instructor or a site leaves beside the hand-ins.
bool is_paperwork(const std::string& name) {
    const std::string lower = lang::lower_case(name);
    return lower.starts_with('.') || lower.starts_with("readme") || lower.ends_with(".csv") ||
           lower.ends_with(".xlsx") || lower.ends_with(".html");
}

/// A file's path within what its student sent.
std::string short_path(const DownloadItem& file, const Items& sent) {
    for (const DownloadItem* top : sent) {
        if (file.path.starts_with(top->path + "/"))
            return shortened(file.path.substr(top->path.size() + 1));
    }
    return shortened(file.name);
}

std::string lack_of_hand_in(const Items& others, const Items& sent) {
    if (others.empty()) return "there is no hand-in: it is empty";
    std::vector<std::string> names;
    for (const DownloadItem* file : others) {
        if (names.size() == kMostFilesNamed) {
            names.push_back(fmt::format("{} more", others.size() - kMostFilesNamed));
            break;
        }
        names.push_back(short_path(*file, sent) +
                        (file->remark.empty() ? "" : " (" + file->remark + ")"));
    }
    return "there is no hand-in, only " + lang::listed(names);
}

class Sorter {
public:
    void add_download(DownloadItem& download, bool is_only_one) {
        if (const std::optional<Sender> sender = sender_in(download.name)) {
            add_to_student(*sender, download);
        } else if (download.kind != Kind::Folder) {
            add_to_student({}, download);
        } else if (is_only_one || people_in(download).size() > 1 ||
                   holds_several_students(download) ||
                   (count_children(download, Kind::Folder) > 1 &&
                    count_children(download, Kind::HandIn) == 0)) {
            add_class(download);
        } else {
            add_folder(download);
        }
    }

    Submissions finish() {
        for (Student& student : students_) add_rows(student);
        return std::move(sorted_);
    }

private:
    struct Student {
        Sender sender;
        Items sent;
    };

    void add_class(DownloadItem& folder) {
        const std::size_t folders = count_children(folder, Kind::Folder);
        const auto loose = static_cast<std::size_t>(std::count_if(
            folder.children.begin(), folder.children.end(), [](const DownloadItem& child) {
                return child.kind == Kind::HandIn && !sender_in(child.name);
            }));
        const bool has_owners =
            folders > 0 || std::any_of(folder.children.begin(), folder.children.end(),
                                       [](const DownloadItem& child) {
                                           return sender_in(child.name).has_value();
                                       });
        // Where hand-ins lie loose, any other file may be what a student sent in place of one.
        const bool is_flat = loose > 0 || !has_owners;
        for (DownloadItem& child : folder.children) {
            if (const std::optional<Sender> sender = sender_in(child.name)) {
                add_to_student(*sender, child);
            } else if (child.kind == Kind::Folder) {
                if (holds_several_students(child) ||
                    (folders == 1 && loose == 0 && is_wrapper(child))) {
                    add_class(child);
                } else {
                    add_folder(child);
                }
            } else if (child.kind != Kind::Other ||
                       lang::lower_case(child.name).ends_with(".json") ||
                       (is_flat && !is_paperwork(child.name))) {
                add_to_student({}, child);
            } else {
                sorted_.ignored.push_back(child.path);
            }
        }
    }

    void add_folder(DownloadItem& folder) {
        std::string name = folder.name;
        if (lang::lower_case(name).ends_with(".zip")) name.resize(name.size() - 4);
        add_to_student({Sender::Source::Folder, folder.path, std::move(name), {}}, folder);
    }

    void add_to_student(const Sender& sender, DownloadItem& item) {
        const std::size_t place = sender.key.empty()
                                      ? students_.size()
                                      : places_.emplace(sender.key, students_.size()).first->second;
        if (place == students_.size()) students_.push_back({sender, {}});
        students_[place].sent.push_back(&item);
    }

    void add_rows(Student& student) {
        Items files;
        for (DownloadItem* item : student.sent) gather_files(*item, files);
        Items hand_ins;
        Items others;
        std::vector<std::string> unreadable;
        for (DownloadItem* file : files) {
            if (file->kind == Kind::HandIn) {
                hand_ins.push_back(file);
            } else if (file->kind == Kind::Other) {
                others.push_back(file);
                if (student.sender.source == Sender::Source::Blackboard && !file->person.empty())
                    student.sender.name = file->person;
            } else if (unreadable.size() < kMostFilesNamed) {
                unreadable.push_back(student.sender.key.empty()
                                         ? file->remark
                                         : short_path(*file, student.sent) + ": " + file->remark);
            }
        }
        student.sender.name = shortened(student.sender.name);
        for (DownloadItem* file : hand_ins)
            sorted_.rows.push_back(
                {file->path, student.sender, std::move(file->bytes), {}, unreadable});
        if (!hand_ins.empty()) return;
        if (unreadable.empty()) unreadable.push_back(lack_of_hand_in(others, student.sent));
        sorted_.rows.push_back({student.sent.front()->path,
                                student.sender,
                                {},
                                unreadable.front(),
                                {unreadable.begin() + 1, unreadable.end()}});
    }

    std::vector<Student> students_;
    std::map<std::string, std::size_t> places_;
    Submissions sorted_;
};

}  // namespace

Submissions sort_into_submissions(std::vector<DownloadItem> downloads) {
    Sorter sorter;
    for (DownloadItem& download : downloads) sorter.add_download(download, downloads.size() == 1);
    return sorter.finish();
}

}  // namespace interleave::game
