package org.safecharge.report.chart;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Node;
import org.safecharge.model.Point;

/**
 * The floor from above, to scale, with axes in metres. Each layer is drawn over the earlier ones.
 */
public final class FloorMap {
  private static final int FIELD_PIXELS = 220;
  private static final double MAX_CELL_PX = 54;
  private static final int MAX_CELLS_COMPARED = 2000;
  private static final int MAX_LABELS = 40;
  private static final double MARKER_RADIUS_PX = 5;
  private static final double RING_RADIUS_PX = 16;

  /** The table of a field holds every second pixel each way, which keeps it under a megabyte. */
  private static final int TABLE_STRIDE = 2;

  private final String title;
  private final Area area;
  private final Frame frame;
  private final Svg svg = new Svg();
  private final Legend legend = new Legend();
  private @Nullable ColourScale scale;
  private List<Charger> fenced = List.of();
  private final CellLabels labels = new CellLabels();
  private final ChartData data = new ChartData("layer", "id", "x (m)", "y (m)", "value");

  /** The area must have a width and a height; see {@link #areaFor} */
  public FloorMap(String title, Area area) {
    this.title = title;
    this.area = area;
    frame =
        Frame.toScale(
            new Axis("x (m)", area.minX(), area.maxX(), false),
            new Axis("y (m)", area.minY(), area.maxY(), false));
    frame.drawAxes(svg);
  }

  /** An area that shows this one with a border, and is no sliver even if all stands in a line. */
  public static Area areaFor(Area content) {
    double longSideM = Math.max(0.5, Math.max(content.widthM(), content.heightM()));
    double padX = Math.max(0, longSideM / 2 - content.widthM()) / 2;
    double padY = Math.max(0, longSideM / 3 - content.heightM()) / 2;
    return new Area(
            content.minX() - padX,
            content.maxX() + padX,
            content.minY() - padY,
            content.maxY() + padY)
        .grownBy(longSideM / 11);
  }

  /** Colours the whole floor. */
  public FloorMap field(ToDoubleFunction<Point> field, ColourScale colours) {
    scale = colours;
    double pixelM = Math.max(area.widthM(), area.heightM()) / FIELD_PIXELS;
    int columns = (int) Math.ceil(area.widthM() / pixelM);
    int rows = (int) Math.ceil(area.heightM() / pixelM);
    IntFunction<Point> centre =
        pixel ->
            new Point(
                area.minX() + area.widthM() * (pixel % columns + 0.5) / columns,
                area.maxY() - area.heightM() * (Math.floorDiv(pixel, columns) + 0.5) / rows);
    double[] values =
        IntStream.range(0, columns * rows).mapToObj(centre).mapToDouble(field).toArray();
    svg.image(
        frame.left(),
        Frame.TOP,
        frame.width(),
        frame.height(),
        colours.paint(columns, rows, (column, row) -> values[row * columns + column]));
    data.addAll(
        () ->
            IntStream.range(0, values.length)
                .filter(
                    pixel ->
                        pixel % columns % TABLE_STRIDE == 0 && pixel / columns % TABLE_STRIDE == 0)
                .mapToObj(pixel -> fieldRow(centre.apply(pixel), values[pixel])));
    return this;
  }

  /** As in the drawing, a keep-out disc has no values: the model says nothing of its inside. */
  private List<Object> fieldRow(Point point, double value) {
    boolean hidden =
        fenced.stream()
            .anyMatch(charger -> charger.position().distanceTo(point) < charger.model().keepOutM());
    return List.of(
        "field", "", rounded(point.x()), rounded(point.y()), hidden ? "" : rounded(value));
  }

  private static double rounded(double value) {
    return Math.rint(value * 1e4) / 1e4;
  }

  /** A grid of spots, each as a cell of its own: nothing is interpolated between them. */
  public FloorMap cells(List<MapCell> grid, ColourScale colours) {
    double apart = leastSeparation(grid);
    double width = Math.max(apart, spacing(grid.stream().mapToDouble(spot -> x(spot.point()))));
    double height = Math.max(apart, spacing(grid.stream().mapToDouble(spot -> y(spot.point()))));
    spots("grid", grid, colours, width, height);
    grid.forEach(
        cell -> labels.add(cell, colours, x(cell.point()), y(cell.point()), width, height));
    return this;
  }

  /** Spots off the grid, as small squares. */
  public FloorMap dots(String meaning, List<MapCell> spots, ColourScale colours) {
    spots(meaning, spots, colours, 7, 7);
    Legend.Key outline =
        (on, x, y) ->
            on.add(
                "rect", "x", x - 4, "y", y - 4, "width", 8, "height", 8, "fill", "none", "stroke",
                Svg.INK);
    for (MapCell spot : spots) {
      place(meaning, outline, spot.point());
      spot.drawText(svg, colours, x(spot.point()), y(spot.point()), 7, 7, false);
    }
    return this;
  }

  /** Places with no value of their own, as small marks. */
  public FloorMap places(String meaning, Style style, List<Point> points) {
    for (Point point : points) {
      place(meaning, style::outlinedMark, point);
      tabulate(meaning, "", point, "");
    }
    return this;
  }

  /** Each charger's main beam, out to its range. */
  public FloorMap sectors(List<Charger> chargers) {
    frame.clip(
        svg,
        () -> {
          for (Charger charger : chargers) {
            Symbols.sector(
                svg,
                x(charger.position()),
                y(charger.position()),
                pixels(charger.model().rangeM()),
                charger.headingDeg(),
                charger.model().sectorDeg(),
                0.07);
          }
        });
    legend.add("sector", (key, x, y) -> Symbols.sector(key, x - 8, y, 16, 0, 55, 0.2));
    return this;
  }

  /** Pale discs of one radius. */
  public FloorMap discs(String meaning, List<Point> centres, double radiusM) {
    frame.clip(
        svg,
        () ->
            centres.forEach(
                centre ->
                    Symbols.sector(svg, x(centre), y(centre), pixels(radiusM), 0, 360, 0.07)));
    legend.add(meaning, (key, x, y) -> Symbols.sector(key, x, y, 7, 0, 360, 0.2));
    return this;
  }

  /** Things that may move: a dot for each stop, and a dashed line from one stop to the next. */
  public FloorMap tracks(String meaning, List<List<Point>> tracks) {
    Legend.Key dot = (on, x, y) -> on.add("circle", "cx", x, "cy", y, "r", 1.6, "fill", Svg.INK);
    for (int i = 0; i < tracks.size(); i++) {
      List<Point> stops = tracks.get(i);
      String line =
          stops.stream()
              .map(stop -> Svg.pair(x(stop), y(stop)))
              .collect(Collectors.joining("L", "M", ""));
      svg.add(
          "path",
          "d",
          line,
          "fill",
          "none",
          "stroke",
          Svg.MUTED,
          "stroke-width",
          0.4,
          "stroke-dasharray",
          "2 2");
      for (Point stop : stops) {
        place(meaning, dot, stop);
        tabulate(meaning, String.valueOf(i + 1), stop, "");
      }
    }
    return this;
  }

  /**
   * Hatches each keep-out disc, hiding the colours drawn so far: neither the model nor a reading
   * beside a disc says anything of its inside. Call it after {@link #field} or {@link #cells}.
   */
  public FloorMap keepOut(List<Charger> chargers) {
    fenced = chargers.stream().filter(charger -> charger.model().keepOutM() > 0).toList();
    if (fenced.isEmpty()) {
      return this;
    }
    frame.clip(
        svg,
        () -> {
          for (Charger charger : fenced) {
            Point centre = charger.position();
            double radius = pixels(charger.model().keepOutM());
            Symbols.keepOut(svg, x(centre), y(centre), radius);
            labels.outlineWithin(x(centre), y(centre), radius);
          }
        });
    legend.add("keep-out: not covered", (key, x, y) -> Symbols.keepOut(key, x, y, 8));
    return this;
  }

  /** The chargers, nodes and meters, with their ids unless there are too many to read. */
  public FloorMap equipment(Bench bench, Levels levels) {
    boolean named =
        bench.chargers().size() + bench.nodes().size() + bench.meters().size() <= MAX_LABELS;
    for (Meter meter : bench.meters()) {
      place(
          "meter",
          (on, x, y) ->
              Symbols.outlined(
                  on, "M" + Svg.pair(x, y - 8) + "l8 8-8 8-8-8z", Style.PURPLE.colour()),
          meter.position());
      tabulate("meter", meter.id(), meter.position(), "");
    }
    for (Node node : bench.nodes()) {
      place(
          "node",
          (on, x, y) ->
              Symbols.outlined(
                  on, "M" + Svg.pair(x - 3.5, y - 3.5) + "h7v7h-7z", Style.SKY.colour()),
          node.position());
      tabulate("node", node.id(), node.position(), "");
    }
    for (int i = 0; i < bench.chargers().size(); i++) {
      Charger charger = bench.chargers().get(i);
      String fill = levels.get(i) > 0 ? Style.ORANGE.colour() : Svg.PAPER;
      boolean directed = charger.model().sectorDeg() < 360;
      Symbols.charger(
          svg, x(charger.position()), y(charger.position()), directed, charger.headingDeg(), fill);
      labels.avoid(x(charger.position()), y(charger.position()), 2 * MARKER_RADIUS_PX);
      tabulate("charger", charger.id(), charger.position(), "");
      legend.add(
          levels.get(i) > 0 ? "charger" : "charger, off",
          (key, x, y) -> Symbols.charger(key, x - 2, y, directed, 0, fill));
    }
    if (named) {
      boolean onField = scale != null;
      idsByPlace(bench.meters(), Meter::position, Meter::id)
          .forEach((point, ids) -> name(ids, point, 90, onField));
      idsByPlace(bench.nodes(), Node::position, Node::id)
          .forEach((point, ids) -> name(ids, point, 270, onField));
      bench
          .chargers()
          .forEach(
              charger ->
                  name(
                      charger.id(),
                      charger.position(),
                      charger.headingDeg() + 180,
                      onField && charger.model().keepOutM() == 0));
    }
    return this;
  }

  /** A ring that shows on any colour and hides nothing inside it. */
  public FloorMap peak(String meaning, Point point) {
    Symbols.ring(svg, x(point), y(point), RING_RADIUS_PX);
    labels.ring(x(point), y(point), RING_RADIUS_PX + 2);
    tabulate(meaning, "", point, "");
    legend.add(meaning, (key, x, y) -> Symbols.ring(key, x, y, 6));
    return this;
  }

  /** Ends the map; call it once. */
  public Drawing toDrawing() {
    frame.clip(svg, () -> labels.draw(svg));
    double bottom = frame.below();
    if (scale != null) {
      data.renameLastColumn(scale.title());
      scale.draw(svg, bottom - 4);
      bottom += ColourScale.HEIGHT;
    }
    return new Drawing(title, svg, legend.draw(svg, bottom), data);
  }

  private void spots(
      String layer, List<MapCell> spots, ColourScale colours, double width, double height) {
    scale = colours;
    frame.clip(
        svg,
        () ->
            spots.forEach(
                spot ->
                    spot.drawBox(svg, colours, x(spot.point()), y(spot.point()), width, height)));
    for (MapCell spot : spots) {
      spot.explain(legend, colours);
      tabulate(layer, "", spot.point(), spot.tableCell());
    }
  }

  private void tabulate(String layer, String id, Point point, Object value) {
    data.add(layer, id, point.x(), point.y(), value);
  }

  /**
   * The side of the largest squares that do not overlap. Points noted by hand lie in no exact rows.
   */
  private double leastSeparation(List<MapCell> cells) {
    if (cells.size() > MAX_CELLS_COMPARED) {
      return 0;
    }
    double least = MAX_CELL_PX;
    for (int i = 0; i < cells.size(); i++) {
      for (int j = 0; j < i; j++) {
        Point one = cells.get(i).point();
        Point other = cells.get(j).point();
        least =
            Math.min(
                least,
                pixels(Math.max(Math.abs(one.x() - other.x()), Math.abs(one.y() - other.y()))));
      }
    }
    return least;
  }

  /** The least gap between rows or columns, in pixels, kept to a size that can be seen. */
  private static double spacing(DoubleStream positions) {
    double[] sorted = positions.sorted().toArray();
    double minGap =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .filter(gap -> gap > 0.01)
            .min()
            .orElse(36);
    return Math.max(2, Math.min(minGap, MAX_CELL_PX));
  }

  private void place(String meaning, Legend.Key key, Point point) {
    key.draw(svg, x(point), y(point));
    labels.avoid(x(point), y(point), MARKER_RADIUS_PX);
    legend.add(meaning, key);
  }

  /** Things at one place share a label, or each would hide the other's. */
  private static <T> Map<Point, String> idsByPlace(
      List<T> things, Function<T, Point> place, Function<T, String> id) {
    return things.stream()
        .collect(
            Collectors.groupingBy(
                place, LinkedHashMap::new, Collectors.mapping(id, Collectors.joining(", "))));
  }

  private void name(String id, Point point, double sideDeg, boolean onDark) {
    String text = Svg.shortened(id, 20);
    double halfWidth = Svg.textWidth(text) / 2;
    double x = x(point) + (9 + halfWidth) * Math.cos(Math.toRadians(sideDeg));
    double y = y(point) - 17 * Math.sin(Math.toRadians(sideDeg));
    svg.label(
        Math.max(frame.left() + halfWidth, Math.min(frame.right() - halfWidth, x)),
        y + 4,
        text,
        onDark,
        Svg.FONT_PX);
  }

  private double pixels(double metres) {
    return metres * frame.width() / area.widthM();
  }

  private double x(Point point) {
    return frame.x(point.x());
  }

  private double y(Point point) {
    return frame.y(point.y());
  }
}
