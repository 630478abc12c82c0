package org.safecharge.plan.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.safecharge.exposure.Exposure;
import org.safecharge.files.bench.PlacementFile;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Limit;
import org.safecharge.model.Node;
import org.safecharge.model.Point;

class PlacementsTest {
  private static final PlacementOptions QUICK = PlacementOptions.DEFAULTS.withEffort(0.03);
  private static final ChargerModel DISC = ChargerModel.disc(10, 10, 4);

  private static PlacementProblem problem(
      ChargerModel model, double limit, int count, Area area, Point... nodes) {
    List<Node> named =
        IntStream.range(0, nodes.length).mapToObj(i -> new Node("n" + i, nodes[i])).toList();
    return new PlacementProblem(
        Bench.of("test", limit, List.of(), named), model, count, area, List.of(), 0);
  }

  private static PlacementProblem caseNamed(String name) {
    return PlacementFile.read(Path.of("src/test/resources/cases", name + ".json")).problem();
  }

  @ParameterizedTest
  @CsvSource({"place-20, 12.175847048770017", "place-20-tight, 5.944850427629178"})
  void theDefaultBeatsGreedyAndPesaBeatsItsBaselines(String name, double greedy) {
    PlacementProblem problem = caseNamed(name);
    Placement best =
        Placements.place(problem, "default", PlacementOptions.DEFAULTS.withEffort(0.3));
    double pesa = Placements.place(problem, "pesa", QUICK).objective();

    assertThat(best.certificate().safe()).isTrue();
    assertThat(best.objective()).isGreaterThan(1.02 * greedy).isGreaterThan(pesa);
    assertThat(pesa)
        .isGreaterThan(Placements.place(problem, "random", QUICK).objective())
        .isGreaterThan(Placements.place(problem, "triangular", QUICK).objective());
  }

  @ParameterizedTest
  @FieldSource("org.safecharge.plan.placement.Placements#ALGORITHMS")
  void everyAlgorithmKeepsEveryRuleOnDirectionalChargers(String algorithm) {
    for (int seed = 0; seed < 3; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      ChargerModel model =
          new ChargerModel(
              40, 0.6, 1.5, List.of(100, 200, 120).get(seed), 0.1 * seed, 0.2 * seed, List.of());
      Point[] nodes =
          Stream.generate(() -> new Point(random.nextDouble(2), random.nextDouble(2)))
              .limit(5)
              .toArray(Point[]::new);
      Bench bench =
          problem(model, 1, 1, new Area(0, 0, 0, 0), nodes)
              .bench()
              .withLimit(new Limit(1.6 * model.onAxisMw(0), 0.1, 1));
      List<Exclusion> exclude =
          List.of(
              new Exclusion.Rectangle(new Area(0.5, 1, 0, 1)), new Exclusion.Circle(nodes[0], 0.3));
      PlacementProblem problem =
          new PlacementProblem(bench, model, 6, new Area(0.0004, 2, 0, 2), exclude, 0.4);

      Placement placement = Placements.place(problem, algorithm, QUICK);

      List<Charger> chargers = placement.bench().chargers();
      assertThat(chargers)
          .hasSizeBetween(1, 6)
          .allMatch(charger -> problem.allows(charger.position()));
      assertThat(Exposure.certify(placement.bench(), Levels.all(chargers.size(), 1)).safe())
          .isTrue();
      assertThat(placement.notes()).noneMatch(note -> note.contains("left out"));
      for (Charger charger : chargers) {
        assertThat(chargers)
            .allMatch(
                other ->
                    other.equals(charger)
                        || other.position().distanceTo(charger.position()) >= 0.4);
      }
    }
  }

  @ParameterizedTest
  @FieldSource("org.safecharge.plan.placement.Placements#ALGORITHMS")
  void theSameSeedGivesTheSameLayoutAndAStopStillGivesASafeOne(String algorithm) {
    PlacementProblem problem =
        problem(
            DISC, 0.25, 4, new Area(0, 6, 0, 6), new Point(1, 1), new Point(5, 2), new Point(3, 6));

    assertThat(Placements.place(problem, algorithm, QUICK))
        .isEqualTo(Placements.place(problem, algorithm, QUICK));
    Placement stopped = Placements.place(problem, algorithm, QUICK.withProgress(() -> true));
    assertThat(stopped.certificate().safe()).isTrue();
    assertThat(stopped.bench().chargers()).isNotEmpty();
    assertThat(stopped.notes()).anyMatch(note -> note.contains("stopped early"));
  }

  @Test
  void theDefaultTurnsASectorToHoldBothNodes() {
    ChargerModel sector = new ChargerModel(40, 0.6, 4, 30, 0, 0, List.of());
    Point first = new Point(0, 0).moved(2, 200);
    Point second = new Point(0, 0).moved(2, 228);

    Placement placement =
        Placements.place(
            problem(sector, 200, 1, new Area(0, 0, 0, 0), first, second), "default", QUICK);

    assertThat(placement.bench().chargers().get(0).headingDeg()).isBetween(213.0, 215.0);
  }

  @Test
  void pesaProvesASmallKnapsackAndSaysWhenFewerFit() {
    // Two chargers on one spot give 0.2 there, and a third anywhere in the area adds over 0.05.
    PlacementProblem problem = problem(DISC, 0.25, 5, new Area(0, 1, 0, 1), new Point(0.5, 0.5));

    Placement placement = Placements.place(problem, "pesa", PlacementOptions.DEFAULTS);

    assertThat(placement.objective()).isBetween(0.18, 0.2);
    assertThat(placement.notes()).singleElement().asString().startsWith("Only 2 of 5 chargers");
  }

  @Test
  void pesaDividesChargersAmongDistantAreasByWhatTheyGain() {
    Point crowd = new Point(0, 0);
    Point pair = new Point(85, 0);
    PlacementProblem problem =
        problem(
            DISC,
            0.25,
            3,
            new Area(-4, 180, -4, 4),
            crowd,
            crowd,
            crowd,
            pair,
            pair,
            new Point(170, 0));

    Placement placement = Placements.place(problem, "pesa", QUICK);

    assertThat(
            placement.bench().chargers().stream()
                .map(charger -> Math.round(charger.position().x() / 85)))
        .containsExactly(0L, 0L, 1L);
  }

  @Test
  void pesaRefusesAGridThatIsTooFineAndNamesTheAlternative() {
    assertThatThrownBy(
            () -> Placements.place(caseNamed("place-20"), "pesa", QUICK.withEpsilon(0.01)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("use the default algorithm");
  }
}
