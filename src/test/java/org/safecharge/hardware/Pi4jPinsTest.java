package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Pi4jPinsTest {
  @Test
  void aMissingChipSaysWhatMachineIsNeeded(@TempDir Path folder) {
    assertThatThrownBy(() -> Pi4jPins.requireChip(folder.resolve("absent")))
        .hasMessageContaining("Raspberry Pi");
  }
}
