package org.safecharge.report;

import com.samskivert.mustache.MustacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import org.safecharge.report.chart.ColourScale;
import org.safecharge.report.chart.FloorMap;
import org.safecharge.report.chart.MapCell;

/**
 * Draws a sweep that was noted by hand, with its verdict.
 *
 * @param source the name of the file that it was read from
 * @param layers the points at each height, by the height's name, which is empty if there is none
 * @param fromAbove each place once, with its highest reading at any height
 */
public record SweepReport(
    String source,
    Judgement judgement,
    Map<String, List<SweepPoint>> layers,
    List<SweepPoint> fromAbove,
    List<String> warnings,
    boolean simulated) {
  /** More cells than this are smaller than a pixel, and make a file that viewers cannot open. */
  private static final int MAX_POINTS = 50_000;

  /**
   * Writes one map if the name ends in .svg. If it ends in .html, writes a page with a map for each
   * height, and beside it each map's SVG and CSV files.
   *
   * @throws BadInputException for any other name, or if the file cannot be written
   */
  public void write(Path file) {
    String name = String.valueOf(file.getFileName());
    if (!name.matches("(?i).+\\.(html?|svg)")) {
      throw new BadInputException(file + ": the report's name must end in .html or .svg");
    }
    if (layers.values().stream().mapToInt(List::size).sum() > MAX_POINTS) {
      throw new BadInputException(source + ": a report can draw at most " + MAX_POINTS + " points");
    }
    try {
      RunFolder folder = new RunFolder(file.toAbsolutePath().resolveSibling(""), simulated);
      folder.text(
          name, name.toLowerCase(Locale.ROOT).endsWith(".svg") ? drawing() : page(folder, name));
    } catch (IOException | MustacheException e) {
      throw new BadInputException(file + ": cannot write the report: " + e.getMessage(), e);
    }
  }

  private String drawing() {
    Figure figure = overview();
    return figure
        .drawing()
        .standalone(
            figure.heading() + (simulated ? " (SIMULATED)" : ""),
            List.of(figure.caption(), origin()));
  }

  private String page(RunFolder folder, String name) {
    List<Figure> maps = new ArrayList<>(List.of(overview()));
    if (layers.size() > 1) {
      layers.forEach((height, points) -> maps.add(map(headingAt(height), points)));
    }
    Map<String, Object> page = new HashMap<>();
    page.put("source", source);
    page.put("simulated", simulated);
    page.put("verdict", judgement.verdict().toString());
    page.put("word", judgement.verdict().toString().toUpperCase(Locale.ROOT));
    page.put(
        "meaning",
        "The limit is "
            + Wording.emr(judgement.limitEmr())
            + ". There are readings at "
            + judgement.points()
            + " of "
            + Wording.count(judgement.points() + judgement.missing(), "point")
            + ".");
    page.put("reasons", judgement.reasons());
    page.put("uncertainty", Numbers.percent(judgement.uncertainty()));
    page.put("warnings", warnings);
    page.put("maps", maps);
    page.put("savesFigures", true);
    page.put("figureGroup", "");
    page.put("figureFile", FigureFiles.beside(name, folder, origin()));
    return ReportPage.fill("sweep.html", page);
  }

  private String origin() {
    return "Drawn by SafeCharge from "
        + source
        + ". Verdict on the whole sweep: "
        + judgement.verdict()
        + ".";
  }

  private Figure overview() {
    return map(
        layers.size() > 1
            ? "Highest measured EMR at any height"
            : headingAt(String.join("", layers.keySet())),
        fromAbove);
  }

  private static String headingAt(String height) {
    return height.isEmpty() ? "Measured EMR" : "Measured EMR, height " + height;
  }

  private Figure map(String heading, List<SweepPoint> points) {
    ColourScale scale = new ColourScale("EMR (" + Wording.EMR_UNIT + ")", judgement.limitEmr());
    Map<Boolean, List<MapCell>> byOffGrid =
        points.stream()
            .collect(
                Collectors.partitioningBy(
                    point -> point.role() == SweepPoint.Role.PEAK,
                    Collectors.mapping(TrialMaps::spot, Collectors.toList())));
    FloorMap map =
        new FloorMap(
                heading,
                FloorMap.areaFor(Area.around(fromAbove.stream().map(SweepPoint::point).toList())))
            .cells(byOffGrid.getOrDefault(false, List.of()), scale)
            .dots("point off the grid", byOffGrid.getOrDefault(true, List.of()), scale);
    SweepPoint highest = Judgement.of(points, judgement.limitEmr(), 0).highest();
    if (highest == null || highest.emr() == null) {
      return new Figure(heading, map.toDrawing(), "No point has a reading.");
    }
    map.peak("highest reading", highest.point());
    return new Figure(
        heading,
        map.toDrawing(),
        "Each cell shows the reading at its centre. The highest is "
            + Wording.reading(highest.emr())
            + " "
            + Wording.EMR_UNIT
            + " at "
            + Wording.place(highest.point())
            + ".");
  }
}
