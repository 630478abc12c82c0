package org.safecharge.report;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.Trial;
import org.safecharge.model.Censoring;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/** The highest reading of a trial: that of its sweep, or the one that tripped the bench. */
record HighestReading(Observation emr, @Nullable Point point, @Nullable Double heightM) {
  static Optional<HighestReading> of(Trial trial) {
    Stream<HighestReading> swept =
        trial.sweep().stream()
            .flatMap(
                point ->
                    Stream.ofNullable(point.emr())
                        .filter(emr -> emr.censoring() != Censoring.UNKNOWN)
                        .map(emr -> new HighestReading(emr, point.point(), point.heightM())));
    Stream<HighestReading> tripped =
        trial.events().all(RunEvent.LimitExceeded.class).stream()
            .map(
                excess ->
                    new HighestReading(excess.observation(), excess.position(), excess.heightM()));
    return Stream.concat(swept, tripped)
        .max(Comparator.comparingDouble(reading -> reading.emr().value()));
  }

  /** A reading or a layer of unknown height matches any. */
  boolean isIn(@Nullable Double layerHeightM) {
    return heightM == null || layerHeightM == null || heightM.equals(layerHeightM);
  }

  String describe() {
    return Wording.reading(emr)
        + "\u00a0"
        + Wording.EMR_UNIT
        + (point == null ? "" : " at " + Wording.place(point))
        + (heightM == null ? "" : " and a height of " + Numbers.toMillimetre(heightM) + " m");
  }
}
