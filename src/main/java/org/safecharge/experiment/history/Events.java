package org.safecharge.experiment.history;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.safecharge.safety.Contradiction;

/** A stretch of a run's events, in order, with look-ups by type. */
public record Events(List<RunEvent> list) {
  public Events {
    list = List.copyOf(list);
  }

  public <T extends RunEvent> List<T> all(Class<T> type) {
    return list.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public <T extends RunEvent> Optional<T> last(Class<T> type) {
    for (int i = list.size() - 1; i >= 0; i--) {
      if (type.isInstance(list.get(i))) {
        return Optional.of(type.cast(list.get(i)));
      }
    }
    return Optional.empty();
  }

  /** Whether a reading was over the limit, or raised the model until the levels were. */
  boolean showExcess() {
    return last(RunEvent.LimitExceeded.class).isPresent()
        || all(RunEvent.ModelContradicted.class).stream()
            .anyMatch(event -> event.contradiction().overLimit());
  }

  /** The last event for each key, in the order in which the keys first came: a redo replaces. */
  public <T extends RunEvent, K> Map<K, T> lastByKey(Class<T> type, Function<T, K> key) {
    Map<K, T> latest = new LinkedHashMap<>();
    all(type).forEach(event -> latest.put(key.apply(event), event));
    return latest;
  }

  /** The readings that were above what their certificates allowed. */
  public List<Contradiction> contradictions() {
    return all(RunEvent.ModelContradicted.class).stream()
        .map(RunEvent.ModelContradicted::contradiction)
        .toList();
  }
}
