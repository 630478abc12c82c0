package org.safecharge.operator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;

class DirectionsTest {
  private static final Charger FACING_UP =
      BenchFile.parse(
              "{limit: 1, model: {alpha: 1, beta: 1, range: 4}, chargers: [{id: c1, x: 1, y: 1, heading: 90}]}",
              "lab")
          .bench()
          .chargers()
          .get(0);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1      | 2        | 1.0 m straight in front of c1
      1      | 0.7      | 30 cm straight behind c1
      0.5    | 1.866025 | 1.0 m from c1, 30° to its left
      2      | 1        | 1.0 m from c1, 90° to its right
      1.45   | 2.23     | 1.23 m in front of c1 and 45 cm to its right
      1      | 1        | at c1
      """)
  void givesAPlaceAsTheChargerSeesIt(double x, double y, String words) {
    assertThat(Directions.fromCharger(FACING_UP, new Point(x, y))).isEqualTo(words);
  }

  @Test
  void givesAStepFromTheLastPlaceOnlyAlongAnAxis() {
    Point last = new Point(1, 1);
    assertThat(Directions.fromLast(last, new Point(1, 0.7)))
        .contains("30 cm on from the last, towards −y");
    assertThat(Directions.fromLast(last, new Point(1.3, 0.7))).isEmpty();
    assertThat(Directions.fromLast(last, last)).isEmpty();
  }
}
