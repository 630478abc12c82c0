package org.safecharge.benchmark.harness;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What every benchmark of one run is given.
 *
 * @param peer the solver peer's script, if the user named one
 * @param broker the URL of an outside MQTT broker, if the user named one
 * @param quick whether to do less work, which shows that a benchmark runs but gives rough figures
 * @param scratch an empty folder, which is deleted afterwards
 * @param progress takes a short phrase on what is being measured
 */
public record BenchmarkOptions(
    Optional<Path> peer,
    Optional<String> broker,
    boolean quick,
    Path scratch,
    Consumer<String> progress) {}
