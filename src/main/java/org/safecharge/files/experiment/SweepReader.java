package org.safecharge.files.experiment;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.safecharge.experiment.step.SweepStep;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Heights;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.model.Wiring;

/** Reads the options of a sweep. */
final class SweepReader {
  private static final int DEFAULT_GRID_SIDE = 9;
  private static final int MAX_SWEEP_POINTS = 100_000;
  private static final int MAX_PEAKS = 100;
  private static final int MAX_EXCLUDED = 1000;
  private static final int MAX_REPLANS = 10;
  private static final int MAX_HEIGHTS = 50;
  private static final String EVERY_CHARGER = "chargers";

  private final Bench bench;
  private final Wiring wiring;

  private record Span(double from, double to) {}

  SweepReader(Bench bench, Wiring wiring) {
    this.bench = bench;
    this.wiring = wiring;
  }

  SweepStep read(Value options) {
    Fields fields =
        options.fields("sweep", List.of("grid", "x", "y", "peaks", "exclude", "replan", "heights"));
    List<Integer> grid =
        fields
            .optional("grid")
            .map(
                value ->
                    pair(value, "[columns, rows]").stream()
                        .map(side -> side.whole(1, MAX_SWEEP_POINTS))
                        .toList())
            .orElse(List.of(DEFAULT_GRID_SIDE, DEFAULT_GRID_SIDE));
    List<Double> heightsM = fields.optional("heights").map(this::heights).orElse(List.of());
    if ((long) grid.get(0) * grid.get(1) * Math.max(1, heightsM.size()) > MAX_SWEEP_POINTS) {
      throw fields
          .required("grid")
          .error("the grid has more than the limit of " + MAX_SWEEP_POINTS + " points");
    }
    Area area = area(fields, Area.around(bench));
    requireFit(fields, "x", new Span(area.minX(), area.maxX()), grid.get(0));
    requireFit(fields, "y", new Span(area.minY(), area.maxY()), grid.get(1));
    return new SweepStep(
        area,
        grid.get(0),
        grid.get(1),
        fields
            .optional("peaks")
            .map(value -> count(value, SweepStep.DEFAULT_PEAKS, MAX_PEAKS))
            .orElse(SweepStep.DEFAULT_PEAKS),
        fields.optional("exclude").map(this::excluded).orElse(List.of()),
        fields.optional("replan").map(value -> count(value, 1, MAX_REPLANS)).orElse(0),
        heightsM);
  }

  private List<Double> heights(Value list) {
    List<Double> heightsM =
        list.oneOrMore(MAX_HEIGHTS).stream().map(Heights::read).sorted().toList();
    if (Set.copyOf(heightsM).size() < heightsM.size()) {
      throw list.error("heights names the same height twice");
    }
    if (!wiring.positioners().isEmpty() && wiring.heightM() == null) {
      throw list.error(
          "bench "
              + bench.name()
              + " has a positioner, so for a sweep with heights it must state the height of its chargers and nodes, like height: 1.1");
    }
    return heightsM;
  }

  /** A number, or a flag that stands for the usual number or for none. */
  private static int count(Value value, int usual, int most) {
    if (value.text().matches("(?i)true|false|yes|no|on|off")) {
      return value.flag() ? usual : 0;
    }
    return value.whole(0, most);
  }

  private List<Point> excluded(Value list) {
    List<Point> points =
        list.oneOrMore(MAX_EXCLUDED).stream().flatMap(this::places).distinct().toList();
    if (points.size() > MAX_EXCLUDED) {
      throw list.error("exclude has more than the limit of " + MAX_EXCLUDED + " points");
    }
    return points;
  }

  private Stream<Point> places(Value item) {
    if (item.content() instanceof Value.Mapping) {
      return Stream.of(item.fields("an excluded point", List.of("x", "y")).position());
    }
    if (item.content() instanceof Value.Sequence) {
      List<Value> xy = pair(item, "[x, y]");
      return Stream.of(new Point(metres(xy.get(0)), metres(xy.get(1))));
    }
    int index = bench.indexOfCharger(item.text());
    if (index >= 0) {
      return Stream.of(bench.chargers().get(index).position());
    }
    if (item.text().equalsIgnoreCase(EVERY_CHARGER)) {
      return bench.chargers().stream().map(Charger::position);
    }
    throw item.error(
        "exclude lists points, charger ids or the word chargers, like [[1.2, 0.3], chargers], and "
            + Spelling.quote(item.text())
            + " is none of these"
            + Spelling.suggest(
                item.text(),
                Stream.concat(Stream.of(EVERY_CHARGER), bench.chargers().stream().map(Charger::id))
                    .toList()));
  }

  /** The options {@code x} and {@code y}, or for one that is left out, the usual area's side. */
  static Area area(Fields options, Area usual) {
    Span x =
        options.optional("x").map(SweepReader::span).orElse(new Span(usual.minX(), usual.maxX()));
    Span y =
        options.optional("y").map(SweepReader::span).orElse(new Span(usual.minY(), usual.maxY()));
    return new Area(x.from(), x.to(), y.from(), y.to());
  }

  private static void requireFit(Fields sweep, String axis, Span span, int points) {
    if ((span.from() == span.to()) != (points == 1)) {
      throw sweep.error(
          "the sweep has "
              + points
              + " point(s) along "
              + axis
              + ", from "
              + Numbers.toMillimetre(span.from())
              + " to "
              + Numbers.toMillimetre(span.to())
              + "; set grid and "
              + axis
              + ": [from, to] so that a span has at least 2 points and a single position has 1");
    }
  }

  private static Span span(Value value) {
    List<Value> ends = pair(value, "[from, to]");
    Span span = new Span(metres(ends.get(0)), metres(ends.get(1)));
    if (span.from() > span.to()) {
      throw value.error(value.name() + " must give its lower end first");
    }
    return span;
  }

  private static double metres(Value value) {
    return value.number(Quantities::metres, Range.ANY);
  }

  private static List<Value> pair(Value value, String form) {
    if (value.content() instanceof Value.Sequence list && list.items().size() == 2) {
      return list.items();
    }
    throw value.error(
        value.name() + " must be two numbers, " + form + ", with a point for decimals");
  }
}
