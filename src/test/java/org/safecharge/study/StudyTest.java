package org.safecharge.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Node;
import org.safecharge.plan.Progress;

class StudyTest {
  private static Paper paper(Consumer<SweepRun> recipe) {
    return new Paper(
        "toy",
        "Toy <paper>",
        List.of("None."),
        List.of(
            new Sweep("1a", "X", "Y", Sweep.at(1, 2), 3, recipe),
            new Sweep("1b", "X", "Y", Sweep.at(4), 3, recipe)),
        List.of(
            new Claim("1", "A over B, at most", "10%", m -> m.maxGain("a", "b")),
            new Claim("1a", "A under B", "5%", m -> m.meanShortfall("a", "b")),
            new Claim("1b", "A", "7", m -> m.mean("a"))));
  }

  private static void plain(SweepRun probe) {
    probe.put("a", probe.x);
    probe.put("b", 2);
  }

  @Test
  void claimsAreReadFromTheMeansOfAllTheirPanels() {
    Reproduction found =
        new Study(paper(StudyTest::plain), List.of(), 1, null).run(2, Progress.NONE);

    assertThat(found.complete()).isTrue();
    assertThat(found.findings())
        .extracting(Finding::oursText)
        .containsExactly("100.0%", "25.0%", "4");
  }

  @Test
  void aClaimIsLeftOutUnlessAllItsPanelsRan() {
    Reproduction found =
        new Study(paper(StudyTest::plain), List.of("1A"), 1, null).run(2, Progress.NONE);

    assertThat(found.findings()).extracting(Finding::figure).containsExactly("1a");
  }

  @Test
  void aRunThatWasToldToStopIsDroppedWhole(@TempDir Path folder) throws IOException {
    AtomicBoolean late = new AtomicBoolean();
    Paper paper =
        paper(
            probe -> {
              plain(probe);
              late.set(probe.x == 4);
              probe.progress.shouldStop();
            });

    Reproduction found = new Study(paper, List.of(), 1, null).run(1, late::get);
    Path page = StudyFolder.create(folder).write(found);

    assertThat(found.figures()).extracting(Reproduction.Coverage::runsDone).containsExactly(2, 0);
    assertThat(found.findings().get(2).ours()).isNull();
    assertThat(page)
        .content(StandardCharsets.UTF_8)
        .contains("INCOMPLETE: only 2 of 9", "no data", "Toy &lt;paper&gt;");
    assertThat(Files.readAllLines(folder.resolve("toy-fig1a.csv")))
        .hasSize(5)
        .element(1)
        .isEqualTo("1a,1,1,a,1,1,X,Y,false,true");
    assertThat(folder.resolve("toy-fig1b.svg")).doesNotExist();
  }

  @Test
  void aRefusedSettingIsNamedAndTheRestGoOn() {
    Paper paper =
        paper(
            probe -> {
              if (probe.x == 2) {
                throw new BadInputException("too large");
              }
              plain(probe);
            });

    Reproduction found = new Study(paper, List.of(), 1, null).run(2, Progress.NONE);

    assertThat(found.figures()).extracting(Reproduction.Coverage::runsDone).containsExactly(3, 3);
    assertThat(found.notes()).hasSize(2).last().asString().contains("Fig. 1a at 2", "too large");
  }

  @ParameterizedTest
  @CsvSource({"scp, 19", "scape, 9", "fair, 4", "pesa, 11", "p3, 12"})
  void theNumbersDependOnTheSeedAndNotOnThreadsOrFurtherLayouts(String paper, String figure) {
    List<DataPoint> alone = samples(paper, figure, 1, 1, 1);

    assertThat(alone).isNotEmpty();
    assertThat(samples(paper, figure, 1, 2, 3))
        .startsWith(alone.toArray(DataPoint[]::new))
        .hasSize(2 * alone.size());
    assertThat(samples(paper, figure, 2, 1, 1)).isNotEqualTo(alone);
  }

  @Test
  void primalDualEndsNearTheExactProgramOnItsRingsAndFinerRingsRaiseBoth() {
    Means means = Means.of(samples("fair", "4-rings", 1, 1, 1));
    String exact = "exact on the rings";

    assertThat(means.minGain("primal-dual", exact)).isGreaterThan(-0.03);
    assertThat(means.maxGain("primal-dual", exact)).isLessThan(1e-6);
    assertThat(means.at(0.2).meanShare(exact, Sweep.OPTIMUM))
        .isGreaterThan(means.at(0.5).meanShare(exact, Sweep.OPTIMUM))
        .isLessThan(1);
  }

  @Test
  void anExampleIsSavedAsAMapAndItsNumbersCoverEveryLayout(@TempDir Path folder)
      throws IOException {
    Path page =
        StudyFolder.create(folder)
            .write(Study.of("p3", List.of("11b"), 1, 2).run(1, Progress.NONE));

    assertThat(folder.resolve("p3-fig11b.svg"))
        .content(StandardCharsets.UTF_8)
        .contains("Fig. 11b: Random walk", "Simulated; the first layout.", "level 4");
    assertThat(page).content(StandardCharsets.UTF_8).contains("level 4").doesNotContain("<?xml");
    assertThat(Files.readAllLines(folder.resolve("p3-fig11b.csv"))).hasSize(1 + 2 * 2);
  }

  @Test
  void scapesBenchIsTheOneThatIsShipped() {
    Bench shipped = BenchFile.read(Path.of("config/eight-chargers.yaml")).bench();

    assertThat(ScapeBench.withLimit(125).chargers()).isEqualTo(shipped.chargers());
    assertThat(ScapeBench.withLimit(125).nodes())
        .extracting(Node::position)
        .isEqualTo(shipped.nodes().stream().map(Node::position).toList());
  }

  @Test
  void everyClaimNamesAFigureThatIsRerun() {
    for (Paper paper : Paper.ALL) {
      assertThat(paper.claims())
          .allSatisfy(claim -> assertThat(paper.sweepsOf(List.of(claim.figure()))).isNotEmpty());
      assertThat(paper.sweeps()).extracting(Sweep::figure).doesNotHaveDuplicates();
    }
  }

  private static List<DataPoint> samples(
      String paper, String figure, long seed, int layouts, int threads) {
    return Study.of(paper, List.of(figure), seed, layouts)
        .run(threads, Progress.NONE)
        .plots
        .get(0)
        .samples();
  }
}
