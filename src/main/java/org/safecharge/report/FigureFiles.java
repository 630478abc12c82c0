package org.safecharge.report;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.safecharge.report.chart.ChartData;

/**
 * Saves each figure of a page as an SVG file and a CSV file. The template figure.html calls this
 * for the name to link to, so no figure can be on a page and be left out.
 */
final class FigureFiles implements Mustache.Lambda {
  static final String PREFIX = "figure-";
  private static final int MAX_NAME_LENGTH = 80;

  private final RunFolder folder;
  private final String prefix;
  private final String source;
  private final Map<Figure, String> stems = new HashMap<>();

  /** The source says in each figure where it came from. */
  FigureFiles(RunFolder folder, String prefix, String source) {
    this.prefix = prefix;
    this.folder = folder;
    this.source = source;
  }

  /** For a page in a folder that other pages share, so the files' names start with its own. */
  static FigureFiles beside(String pageName, RunFolder folder, String source) {
    String stem = pageName.replaceFirst("\\.[^.]*$", "").replaceAll("[^\\w.-]+", "-");
    return new FigureFiles(folder, stem + "-" + PREFIX, source);
  }

  /** The fragment's text is the part of the page that the figure is in, such as "Trial 2". */
  @Override
  public void execute(Template.Fragment fragment, Writer out) throws IOException {
    Figure figure = (Figure) fragment.context();
    String stem = stems.get(figure);
    if (stem == null) {
      String group = fragment.execute();
      String name = figure.heading().isEmpty() ? figure.drawing().title() : figure.heading();
      String heading = group.isEmpty() ? name : group + ": " + name;
      stem = unusedStem(heading);
      stems.put(figure, stem);
      save(figure, heading, stem);
    }
    out.write(stem);
  }

  private void save(Figure figure, String heading, String stem) throws IOException {
    folder.text(
        stem + ".svg",
        figure
            .drawing()
            .standalone(
                heading + (folder.isSimulated() ? " (SIMULATED)" : ""),
                List.of(figure.caption(), source)));
    ChartData data = figure.drawing().data();
    folder.csv(
        stem + ".csv",
        data.columns().stream()
            .map(title -> title.replace(",", ""))
            .collect(Collectors.joining(",")),
        csv -> data.rows().forEach(row -> csv.row(row.toArray())));
  }

  private String unusedStem(String heading) {
    String words = heading.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    String first =
        prefix
            + words.substring(0, Math.min(words.length(), MAX_NAME_LENGTH)).replaceAll("^-|-$", "");
    String stem = first;
    for (int copy = 2; stems.containsValue(stem); copy++) {
      stem = first + "-" + copy;
    }
    return stem;
  }
}
