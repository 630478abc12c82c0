package org.safecharge.files.bench;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Bench;
import org.safecharge.model.Wiring;

/**
 * A bench file, read and checked.
 *
 * @param bench the model for safety: the envelope, when the file names a calibration
 * @param text the file as it was, for the record of a run
 * @param devicePlaces the file and line of each device, by id
 * @param file where it was read from, as an absolute path, if it was
 * @param antennaGainsDbi of the handheld meters that are read in dBm, by id
 */
public record BenchSetup(
    Bench bench,
    Wiring wiring,
    String text,
    Map<String, String> devicePlaces,
    @Nullable Path file,
    Optional<NamedCalibration> calibration,
    Map<String, Double> antennaGainsDbi) {
  public BenchSetup {
    devicePlaces = Map.copyOf(devicePlaces);
    antennaGainsDbi = Map.copyOf(antennaGainsDbi);
  }

  /** A setup that came from no file. */
  public BenchSetup(Bench bench, Wiring wiring, String text) {
    this(bench, wiring, text, Map.of(), null, Optional.empty(), Map.of());
  }

  /** The model for predicting utility. */
  public Bench bestFit() {
    return calibration.map(named -> named.refit().bestFit()).orElse(bench);
  }

  /** The bench as its own file states it, without any calibration. */
  public Bench stated() {
    return calibration.map(NamedCalibration::stated).orElse(bench);
  }

  /** Where the device is declared, such as {@code lab.yaml:17}, or else the bench's name. */
  public String placeOfDevice(String deviceId) {
    return devicePlaces.getOrDefault(deviceId, bench.name());
  }
}
