package org.safecharge.plan;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Levels;

/**
 * Safe levels, with their certificate and their objective value.
 *
 * @param objective total utility, or for a fair plan the least among the nodes that are reached
 * @param bound an objective that no safe plan can beat, where the algorithm proves one
 * @param unreachable ids of nodes that no charger reaches
 * @param notes what a user should know of this answer, in whole sentences
 * @param counts what the algorithm counted of its own work, such as {@code rounds} and {@code
 *     messages}, by name
 */
public record Plan(
    Certificate certificate,
    double objective,
    @Nullable Double bound,
    List<String> unreachable,
    List<String> notes,
    Map<String, Long> counts) {
  public Plan {
    unreachable = List.copyOf(unreachable);
    notes = List.copyOf(notes);
    // A stored plan may have none.
    counts = counts == null ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(counts));
  }

  public Plan(
      Certificate certificate,
      double objective,
      @Nullable Double bound,
      List<String> unreachable,
      List<String> notes) {
    this(certificate, objective, bound, unreachable, notes, Map.of());
  }

  public Levels levels() {
    return certificate.levels();
  }

  /** The fraction of the bound that the objective falls short by, where there is a bound. */
  public OptionalDouble gap() {
    if (bound == null) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(bound > 0 ? Math.max(0, 1 - objective / bound) : 0);
  }
}
