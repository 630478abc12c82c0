package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.safecharge.operator.Answer;

class ManualSwitchTest {
  private final ManualStand stand = new ManualStand();
  private final Switch driver = stand.driver();

  @Test
  void asksOnlyAboutOutputsNotKnownToBeOff() throws Exception {
    driver.allOff();
    driver.allOff();
    driver.set(stand.other, true);
    driver.allOff();
    assertThat(stand.prompts)
        .containsExactly("Switch OFF c1, c2.", "Switch on c2.", "Switch OFF c2.");
  }

  @Test
  void anUnconfirmedOutputIsUnknown() throws Exception {
    driver.allOff();
    stand.reply = prompt -> new Answer.Skip();
    assertThatThrownBy(() -> driver.set(stand.one, true)).isInstanceOf(DeviceException.class);
    stand.reply =
        prompt -> {
          throw new InterruptedException();
        };
    assertThatThrownBy(() -> driver.set(stand.other, true)).isInstanceOf(DeviceException.class);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(driver.read().values()).containsOnly(OutputState.UNKNOWN);
  }
}
