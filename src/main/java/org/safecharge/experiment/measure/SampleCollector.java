package org.safecharge.experiment.measure;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.safety.Refusal;

/** Waits for the field to settle, and then collects the readings that instruments publish. */
record SampleCollector(Rig rig, Sampling sampling) {
  void settle() throws InterruptedException {
    rig.pace().waitFor(sampling.settle());
  }

  Map<String, List<Reading>> collect(
      Reading.Kind kind,
      List<String> sourceIds,
      int samples,
      @Nullable Point at,
      Predicate<Reading> usable)
      throws InterruptedException, Refusal {
    settle();
    try (ReadingInbox.Window window = rig.inbox().open(kind, sourceIds, samples, at, usable)) {
      rig.pace().waitForSamples(window, sampling.settle(), sampling.timeout());
      // Readings taken while a relay had dropped out would be low, and could pass a sweep.
      rig.interlock().confirm();
      return window.readings();
    }
  }
}
