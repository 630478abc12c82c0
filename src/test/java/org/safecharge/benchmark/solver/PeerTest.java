package org.safecharge.benchmark.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.SystemTools;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.plan.Problem;

/** The bundled SciPy peer, and how its plans are judged. */
class PeerTest {
  @TempDir Path scratch;

  @Test
  void theBundledPeerAndThePlannerAgreeOnABenchOfBeams() throws Exception {
    Optional<Peer> bundled = Peer.bundled(scratch);
    SystemTools.require(bundled.isPresent(), "the peer " + BundledPeer.MISSING);
    Peer peer = bundled.orElseThrow();
    Path file = peer.file("bench-8");
    Bench bench = BenchFile.read(file).bench();
    double optimum = OwnSolver.once(bench, Problem.ONOFF).objective();

    SolverResult searched = OnOffRace.certified(bench, peer.search("local-search", file, 1));

    assertThat(peer.solve(file, Problem.ONOFF).solve().objective())
        .isCloseTo(optimum, withinPercentage(1e-4));
    assertThat(searched.safe()).isTrue();
    assertThat(searched.objective()).isPositive().isLessThanOrEqualTo(optimum * (1 + 1e-9));
  }

  @Test
  void anUnsafePlanOfAPeerIsMarkedAndCountsOnlyAsRepaired() {
    Bench bench =
        BenchFile.read(Path.of("src/test/resources/cases/eight-chargers.yaml"))
            .bench()
            .withLimitEmr(105);
    ObjectNode answer = new ObjectMapper().createObjectNode();
    ObjectNode levels = answer.putObject("levels");
    bench.chargers().forEach(charger -> levels.put(charger.id(), 1));

    SolverResult judged = OnOffRace.certified(bench, answer);

    assertThat(judged.safe()).isFalse();
    assertThat(judged.objective())
        .isLessThanOrEqualTo(OwnSolver.once(bench, Problem.ONOFF).objective());
  }

  @Test
  void oneBadSeedMissesTheEarlyTargetAndATieMissesTheLateOne() {
    OnOffRace level = race(99, 100);

    assertThat(OnOffRace.earlyFigure("f", List.of(level)).outcome()).hasToString("met");
    assertThat(OnOffRace.earlyFigure("f", List.of(level, race(97.9, 101))).outcome())
        .hasToString("missed");
    assertThat(OnOffRace.lateFigure(List.of(level)).outcome()).hasToString("missed");
    assertThat(OnOffRace.lateFigure(List.of(level, race(99, 101))).outcome()).hasToString("met");
  }

  private static OnOffRace race(double early, double late) {
    return new OnOffRace(
        "f",
        new SolverResult(1, early, true),
        new SolverResult(10, late, true),
        new SolverResult(10, 90, true),
        new SolverResult(10, 100, true));
  }
}
