package org.safecharge.hardware;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.safecharge.hardware.manual.ManualSpec;
import org.safecharge.model.DeviceSpec;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;

/** A person who does as asked. */
final class ManualStand extends SwitchStand {
  final List<String> prompts = new ArrayList<>();
  Operator reply = prompt -> new Answer.Done();
  private final Map<Integer, Boolean> on = new HashMap<>();

  ManualStand() {
    super(1, 2);
  }

  @Override
  DeviceSpec spec() {
    return new ManualSpec();
  }

  @Override
  Connections connections() {
    return Connections.real().with(this::obey);
  }

  private Answer obey(Prompt prompt) throws InterruptedException {
    prompts.add(prompt.text());
    Prompt.SetSwitch request = (Prompt.SetSwitch) prompt;
    request.outputIds().forEach(id -> on.put(id.equals("c1") ? one : other, request.on()));
    return reply.ask(prompt);
  }

  @Override
  boolean isOn(int channel) {
    return on.getOrDefault(channel, false);
  }

  @Override
  void leaveOn(int channel) {
    on.put(channel, true);
  }
}
