package org.safecharge.study;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.safecharge.model.BadInputException;
import org.safecharge.report.Csv;

/**
 * Where a reproduction's files go: a CSV and an SVG for each figure, the claims, and one page with
 * them all.
 */
public final class StudyFolder {
  private final Path folder;

  private StudyFolder(Path folder) {
    this.folder = folder;
  }

  /**
   * Creates the folder and tests that it is writable, so that minutes of work are not lost to a
   * wrong path.
   */
  public static StudyFolder create(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.delete(Files.createTempFile(folder, "probe", null));
      return new StudyFolder(folder);
    } catch (IOException e) {
      throw new BadInputException(
          "--out: " + folder + " is not a folder that can be written to", e);
    }
  }

  /**
   * Returns the page's path. Every name starts with the paper's, so that papers can share a folder.
   */
  public Path write(Reproduction found) throws IOException {
    String paper = found.paper.name();
    List<Map<String, String>> figures = new ArrayList<>();
    for (Plot plot : found.plots) {
      String stem = paper + "-fig" + plot.sweep().figure();
      writeSamples(folder.resolve(stem + ".csv"), found.seed, plot);
      if (!plot.samples().isEmpty()) {

        Files.writeString(folder.resolve(stem + ".svg"), plot.toDrawing());
        figures.add(
            Map.of(
                "heading",
                plot.sweep().title(),
                "svg",
                plot.toInlineSvg(),
                "caption",
                plot.caption()));
      } else {
        // An earlier run's plot must not stand beside this run's empty table.
        Files.deleteIfExists(folder.resolve(stem + ".svg"));
      }
    }
    writeClaims(folder.resolve(paper + "-claims.csv"), found);
    Map<String, Object> page =
        Map.of(
            "name",
            paper,
            "citation",
            found.citation(),
            "seed",
            found.seed,
            "setUp",
            found.paper.setUp(),
            "notes",
            found.notes(),
            "findings",
            found.findings(),
            "figures",
            figures);
    return Files.writeString(
        folder.resolve(paper + ".html"),
        Mustache.compiler()
            .emptyStringIsFalse(true)
            .withLoader(StudyFolder::resource)
            .compile("{{>study/study.html}}")
            .execute(page));
  }

  private static void writeSamples(Path file, long seed, Plot plot) throws IOException {
    try (Csv csv =
        new Csv(
            Files.newOutputStream(file),
            "figure,seed,layout,series,x,value,x_label,value_label,complete",
            true)) {
      Sweep sweep = plot.sweep();
      for (DataPoint sample : plot.samples()) {
        csv.row(
            sweep.figure(),
            seed,
            sample.layout(),
            sample.series(),
            sample.x(),
            sample.value(),
            sweep.xLabel(),
            sweep.yLabel(),
            plot.complete());
      }
    }
  }

  private static void writeClaims(Path file, Reproduction found) throws IOException {
    try (Csv csv =
        new Csv(
            Files.newOutputStream(file), "figure,seed,claim,unit,published,ours,complete", true)) {
      for (Finding finding : found.findings()) {
        csv.row(
            finding.figure(),
            found.seed,
            finding.claim(),
            finding.unit(),
            finding.published(),
            finding.ours(),
            found.complete());
      }
    }
  }

  private static Reader resource(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(
            StudyFolder.class.getResourceAsStream("/org/safecharge/" + name), name)) {
      return new StringReader(
          StandardCharsets.UTF_8.decode(ByteBuffer.wrap(in.readAllBytes())).toString());
    }
  }
}
