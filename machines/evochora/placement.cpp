#include "machines/evochora/placement.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
#include "devices/keys.hpp"

#include <fmt/core.h>
#include <map>
#include <numeric>

namespace minuend::evochora {

namespace {

std::vector<Key> position_keys() {
    return {
        {.name = "at",
         .type = Key::Type::integer,
         .help = "Where the program's origin goes; if left out, at 0 or wherever there is room.",
         .list = true},
        count_key("copies", "How many copies are spread over the world, each with a founder.", 1, 0,
                  Rules::max_population),
        {.name = "spacing",
         .type = Key::Type::count,
         .help = "The grid that copies sit on; if left out, the program's size plus one.",
         .list = true,
         .min = 1,
         .max = Torus::max_cells},
    };
}

std::vector<Key> program_keys() {
    std::vector<Key> keys = position_keys();
    keys.push_back(
        {.name = "file", .help = "Source or an image, as seen from the description.", .required = true});
    keys.push_back({.name = "energy",
                    .type = Key::Type::count,
                    .help = "Replaces initial_energy.",
                    .min = 1,
                    .max = Organism::max_energy});
    return keys;
}

std::optional<Vector> read_vector(const Settings& settings, std::string_view key, const Torus& torus) {
    if (!settings.has(key)) {
        return std::nullopt;
    }
    const std::vector<std::int64_t> components = settings.integers(key);
    if (components.size() != torus.axes()) {
        settings.fail(
            key, fmt::format("{}: expected {} numbers, one for each axis of the world", key, torus.axes()));
    }
    if (!std::ranges::all_of(components, Image::is_in_range)) {
        settings.fail(key, fmt::format("{}: this is beyond the largest world", key));
    }
    return Vector(components.begin(), components.end());
}

Placement read_placement(const Settings& settings, const Torus& torus, const Rules& rules) {
    Placement placement{
        .at = read_vector(settings, "at", torus),
        .spacing = read_vector(settings, "spacing", torus),
        .copies = settings.count("copies"),
        .energy = settings.has("energy") ? static_cast<std::int64_t>(settings.count("energy"))
                                         : rules.initial_energy,
        .declared = settings.node(settings.has("file") ? "file" : "copies").location,
    };
    if (settings.has("file")) {
        placement.path = path_beside(placement.declared.source->name(), settings.text("file"));
    }
    return placement;
}

/// A program's cells by index, with its origin on cell 0.
struct Footprint {
    std::map<CellIndex, Cell> cells;
    Vector size; ///< of their bounding box, plus one

    Footprint(const Image& image, const Torus& torus, unsigned payload_bits) : size(torus.axes()) {
        Vector low = image.entry;
        Vector high = image.entry;
        for (const auto* segments : {&image.code, &image.placed}) {
            for (const Segment& segment : *segments) {
                for (std::size_t index = 0; index < segment.cells.size(); ++index) {
                    const Vector position = segment.position(index);
                    const Cell cell = segment.cells[index];
                    cells[torus.moved(0, position)] = Cell::of(cell.type(), cell.payload(), payload_bits);
                    std::ranges::transform(low, position, low.begin(), std::ranges::min);
                    std::ranges::transform(high, position, high.begin(), std::ranges::max);
                }
            }
        }
        for (unsigned axis = 0; axis < torus.axes(); ++axis) {
            size[axis] = static_cast<std::int32_t>(
                std::min<std::int64_t>(std::int64_t{high[axis]} - low[axis] + 2, torus.extent(axis)));
        }
    }
};

/// The points at which copies may go. They are visited from the origin in golden-ratio steps, so that any
/// prefix of the sequence is spread evenly.
class Lattice {
public:
    Lattice(const Torus& torus, CellIndex origin, Vector spacing)
        : torus_(torus), origin_(origin), spacing_(std::move(spacing)) {
        for (unsigned axis = 0; axis < torus.axes(); ++axis) {
            points_ *= points_along(axis);
        }
        constexpr double golden_section = 0.6180339887;
        step_ = static_cast<std::uint64_t>(static_cast<double>(points_) * golden_section);
        while (std::gcd(step_, points_) != 1) {
            ++step_;
        }
    }

    std::uint64_t points() const { return points_; }
    CellIndex point(std::uint64_t visit) const {
        std::uint64_t number = visit * step_ % points_;
        CellIndex index = origin_;
        for (unsigned axis = 0; axis < torus_.axes(); ++axis) {
            index = torus_.moved_along(
                index, axis, static_cast<std::int64_t>(number % points_along(axis)) * spacing_[axis]);
            number /= points_along(axis);
        }
        return index;
    }

private:
    std::uint32_t points_along(unsigned axis) const {
        return std::max(torus_.extent(axis) / static_cast<std::uint32_t>(spacing_[axis]), 1U);
    }

    const Torus& torus_;
    CellIndex origin_;
    Vector spacing_;
    std::uint64_t points_ = 1;
    std::uint64_t step_ = 1;
};

bool has_room(const World& world, const Footprint& footprint, CellIndex origin) {
    return std::ranges::all_of(footprint.cells, [&](const auto& entry) {
        return world.at(world.torus().shifted(entry.first, 0, origin)).empty();
    });
}

void write_body(World& world, const Footprint& footprint, CellIndex origin, Organism& founder) {
    WriteLog body;
    for (const auto& [offset, cell] : footprint.cells) {
        const CellIndex index = world.torus().shifted(offset, 0, origin);
        world.put(index, cell, cell.type() == Type::energy ? no_owner : founder.owner());
        body.record(index, cell);
    }
    founder.lineage.genome =
        body.transfer_ownership(world, founder.owner(), founder.owner(), founder.birthplace);
}

} // namespace

std::vector<Key> placement_keys() {
    std::vector<Key> keys = position_keys();
    keys.push_back(
        {.name = "programs",
         .type = Key::Type::any,
         .help = "More programs, by name, each with a file and optionally at, copies, spacing and energy."});
    return keys;
}

std::vector<Placement> read_placements(const Settings& cpu, const Torus& torus, const Rules& rules) {
    std::vector<Placement> placements{read_placement(cpu, torus, rules)};
    if (!cpu.has("programs")) {
        return placements;
    }
    if (cpu.node("programs").kind != Node::Kind::map) {
        cpu.fail(
            "programs",
            "programs: expected a map from names to programs, as in 'prey: {file: prey.evo, copies: 10}'");
    }
    for (const Node& program : cpu.node("programs").items) {
        if (program.kind != Node::Kind::null) {
            placements.push_back(read_placement(Settings(program, program_keys()), torus, rules));
        }
    }
    return placements;
}

void place_program(const SharedState& shared, const Placement& placement, const Image& image,
                   const std::string& name, std::uint32_t program) {
    const Torus& torus = shared.world.torus();
    if (image.axes() != torus.axes()) {
        throw Error(fmt::format("'{}' was assembled for {} dimensions, and the world has {}", name,
                                image.axes(), torus.axes()));
    }
    if (shared.population.size() + placement.copies > shared.rules.max_organisms) {
        fail_at(placement.declared, fmt::format("this makes more founders than max_organisms, which is {}",
                                                with_commas(shared.rules.max_organisms)));
    }
    const Footprint footprint(image, torus, shared.rules.payload_bits);
    const Lattice grid(torus, placement.at ? torus.moved(0, *placement.at) : 0,
                       placement.spacing.value_or(footprint.size));
    std::uint64_t placed = 0;
    for (std::uint64_t visit = 0; visit < grid.points() && placed < placement.copies; ++visit) {
        const CellIndex origin = grid.point(visit);
        if (has_room(shared.world, footprint, origin)) {
            Organism& founder =
                shared.population.add_founder(torus.moved(origin, image.entry), placement.energy);
            founder.lineage.program = program;
            write_body(shared.world, footprint, origin, founder);
            ++placed;
        } else if (placement.at && visit == 0) {
            fail_at(placement.declared,
                    fmt::format("at {}, '{}' would overwrite another program", torus.text(origin), name));
        }
    }
    if (placed < placement.copies) {
        fail_at(placement.declared, fmt::format("the world has room for {} of the {} copies of '{}'",
                                                with_commas(placed), with_commas(placement.copies), name));
    }
}

} // namespace minuend::evochora
