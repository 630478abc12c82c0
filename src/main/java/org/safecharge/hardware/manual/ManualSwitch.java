package org.safecharge.hardware.manual;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.UntimedSwitch;
import org.safecharge.model.BadInputException;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;

/** A person who switches by hand. An output is unknown until they have confirmed it. */
final class ManualSwitch implements UntimedSwitch {
  private final Map<Integer, String> outputIds;
  private final Operator operator;
  private final Map<Integer, OutputState> states = new TreeMap<>();

  ManualSwitch(Map<Integer, String> outputIds, Operator operator) {
    this.outputIds = Map.copyOf(outputIds);
    this.operator = operator;
    outputIds.keySet().forEach(channel -> states.put(channel, OutputState.UNKNOWN));
  }

  @Override
  public Feedback feedback() {
    return Feedback.PERSON;
  }

  @Override
  public void set(int channel, boolean on) throws DeviceException {
    if (!states.containsKey(channel)) {
      throw new BadInputException("nothing is switched by hand as channel " + channel);
    }
    bring(List.of(channel), on);
  }

  @Override
  public void allOff() throws DeviceException {
    bring(List.copyOf(states.keySet()), false);
  }

  private void bring(List<Integer> wanted, boolean on) throws DeviceException {
    OutputState target = OutputState.of(on);
    List<Integer> channels = wanted.stream().filter(each -> states.get(each) != target).toList();
    if (channels.isEmpty()) {
      return;
    }
    channels.forEach(channel -> states.put(channel, OutputState.UNKNOWN));
    Prompt prompt = new Prompt.SetSwitch(channels.stream().map(outputIds::get).toList(), on);
    String unconfirmed = "nobody confirmed \"" + prompt.text() + "\"";
    try {
      if (!(operator.ask(prompt) instanceof Answer.Done)) {
        throw new DeviceException(unconfirmed);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DeviceException(unconfirmed, e);
    }
    channels.forEach(channel -> states.put(channel, target));
  }

  @Override
  public Map<Integer, OutputState> read() {
    return new TreeMap<>(states);
  }

  @Override
  public void close() {
    states.replaceAll((channel, state) -> OutputState.UNKNOWN);
  }
}
