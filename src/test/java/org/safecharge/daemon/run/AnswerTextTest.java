package org.safecharge.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;

class AnswerTextTest {
  private static final Prompt READ = new Prompt.TypeReading("m", new Point(0, 0));
  private static final Prompt MOVE = new Prompt.MoveMeter("m", new Point(0, 0));

  @Test
  void readsValuesInAnyUnit() {
    assertThat(AnswerText.parse(READ, " 0,5 W/m2 ", null))
        .isEqualTo(new Answer.Value(50, Censoring.EXACT));
    assertThat(AnswerText.parse(READ, ">180uW/cm2", null))
        .isEqualTo(new Answer.Value(180, Censoring.AT_LEAST));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "done", "61.2", "-3 V/m", "5 mW", "-10 dBm", "1,250 mW/m2"})
  void refusesWhatIsNoClearReading(String typed) {
    assertThatThrownBy(() -> AnswerText.parse(READ, typed, null))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void readsTheWords() {
    assertThat(AnswerText.parse(MOVE, "", null)).isEqualTo(new Answer.Done());
    assertThat(AnswerText.parse(MOVE, "Skip", null)).isEqualTo(new Answer.Skip());
    assertThat(AnswerText.parse(READ, "redo", null)).isEqualTo(new Answer.Redo());
    assertThatThrownBy(() -> AnswerText.parse(MOVE, "no", null))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void takesDbmFromAMeterWithAnAntennaGain() {
    // 0.1 mW over an aperture of 85.43 cm² times 10^0.3.
    assertThat(((Answer.Value) AnswerText.parse(READ, "−10 dBm", 3.0)).emr())
        .isBetween(0.586, 0.587);
    assertThatThrownBy(() -> AnswerText.parse(READ, "-10 uW/cm2", 3.0))
        .isInstanceOf(BadInputException.class);
  }
}
