package org.safecharge.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;

class VirtualRoomTest {
  private final VirtualRoom room = new VirtualRoom(Rooms.facingPair(), 7);

  private static double[] values(List<InstrumentReport> reports, String id) {
    return reports.stream()
        .filter(report -> report.id().equals(id))
        .mapToDouble(InstrumentReport::value)
        .toArray();
  }

  private static double relativeError(double[] values, double truth) {
    return Math.sqrt(
        Arrays.stream(values).map(value -> Math.pow(value / truth - 1, 2)).average().orElseThrow());
  }

  @Test
  void instrumentsReportTheTruthAtTheirRateWithTheirNoise() {
    room.setPowered(0, true);
    room.advance(Duration.ofSeconds(5));
    List<InstrumentReport> reports = room.advance(Duration.ofSeconds(1000));

    double[] meter = values(reports, "m1");
    double emr = room.truth().emr(room.trueLevels(), Rooms.MIDDLE);
    assertThat(meter).hasSize(2000);
    assertThat(Arrays.stream(meter).average().orElseThrow()).isCloseTo(emr, withinPercentage(0.1));
    assertThat(relativeError(meter, emr)).isCloseTo(0.012, within(0.001));

    double[] node = values(reports, "n1");
    double powerMw = room.truth().powerMw(room.trueLevels(), Rooms.MIDDLE);
    assertThat(node).hasSizeBetween(950, 1000);
    assertThat(Arrays.stream(node).average().orElseThrow())
        .isCloseTo(powerMw, withinPercentage(0.4));
    assertThat(relativeError(node, powerMw)).isCloseTo(0.03, within(0.003));
  }

  @Test
  void aNodeIsSilentWithoutPowerAndRareWhenWeak() {
    assertThat(values(room.advance(Duration.ofSeconds(100)), "n1")).isEmpty();
    room.setFoil(0, 0.001);
    room.setPowered(0, true);
    assertThat(values(room.advance(Duration.ofSeconds(100)), "n1")).hasSizeBetween(1, 10);
  }

  @Test
  void readingsLagBehindAChange() {
    room.setPowered(0, true);
    double[] meter = values(room.advance(Duration.ofSeconds(3)), "m1");
    double emr = room.truth().emr(room.trueLevels(), Rooms.MIDDLE);
    assertThat(meter[0]).isLessThan(0.9 * emr);
    assertThat(meter[5]).isCloseTo(emr, withinPercentage(4));
  }

  @Test
  void metersSaturateAndHandheldOnesPublishNothing() {
    Meter cheap = new Meter("cheap", Rooms.MIDDLE, null, 0, 5.0, false);
    Meter handheld = new Meter("hand", Rooms.MIDDLE, null, 0, 5.0, true);
    VirtualRoom lab = new VirtualRoom(Rooms.facingPair().withMeters(List.of(cheap, handheld)), 1);
    lab.setPowered(0, true);
    List<InstrumentReport> reports = lab.advance(Duration.ofSeconds(5));
    assertThat(Arrays.stream(values(reports, "cheap")).max().orElseThrow()).isEqualTo(5);
    assertThat(values(reports, "hand")).isEmpty();
    assertThat(new VirtualOperator(lab, 1).ask(new Prompt.TypeReading("hand", Rooms.MIDDLE)))
        .isEqualTo(new Answer.Value(5, Censoring.AT_LEAST));
  }

  @Test
  void aStateThatLastedNoTimeStillCounts() {
    room.setPowered(0, true);
    room.setPowered(1, true);
    room.setPowered(0, false);
    assertThat(room.states())
        .containsExactly(Levels.of(0, 0), Levels.of(1, 0), Levels.of(1, 1), Levels.of(0, 1));
    assertThat(room.highestTruePeak()).isEqualTo(room.truth().peak(Levels.of(1, 1)));
  }

  @Test
  void theOperatorsFoilErrorShrinksWithFeedback() {
    VirtualOperator operator = new VirtualOperator(room, 7);
    double[][] reached = new double[3][400];
    for (int trial = 0; trial < 400; trial++) {
      for (int attempt = 0; attempt < 3; attempt++) {
        operator.ask(new Prompt.SetFoil("c1", 0.5, attempt == 0 ? null : room.foil(0)));
        reached[attempt][trial] = room.foil(0);
      }
    }
    assertThat(relativeError(reached[0], 0.5)).isCloseTo(0.04, within(0.005));
    assertThat(relativeError(reached[2], 0.5)).isCloseTo(0.01, within(0.002));
    operator.ask(new Prompt.SetFoil("c1", 1, null));
    assertThat(room.foil(0)).isEqualTo(1);
  }
}
