package org.safecharge.simulation;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;
import org.safecharge.simulation.field.RandomStreams;

/**
 * A simulated person, who does at once what is asked but sets foil only roughly. In a room with
 * echoes, where a centimetre matters, they also miss the spot.
 */
public final class VirtualOperator implements Operator {
  private static final double FIRST_FOIL_ERROR = 0.04;
  private static final double MIN_FOIL_ERROR = 0.005;

  /** The standard deviation along each axis. */
  private static final double HAND_ERROR_M = 0.01;

  private final VirtualRoom room;
  private final SplittableRandom random;
  private final SplittableRandom hand;
  private final Map<String, Double> foilErrors = new HashMap<>();

  public VirtualOperator(VirtualRoom room, long seed) {
    this.room = room;
    this.random = RandomStreams.OPERATOR.seeded(seed);
    this.hand = RandomStreams.HAND.seeded(seed);
  }

  @Override
  public synchronized Answer ask(Prompt prompt) {
    if (prompt instanceof Prompt.TypeReading reading) {
      if (!room.meterWasSentTo(reading.meterId(), reading.at())) {
        room.placeMeter(reading.meterId(), reach(reading.at()));
      }
      return room.readByHand(reading.meterId(), reading.at());
    } else if (prompt instanceof Prompt.SetFoil foil) {
      setFoil(foil);
    } else if (prompt instanceof Prompt.MoveMeter move) {
      room.placeMeter(
          move.meterId(),
          reach(move.to()).raised(move.heightM() == null ? 0 : room.riseM(move.heightM())));
    } else if (prompt instanceof Prompt.MoveNode move) {
      room.placeNode(move.nodeId(), reach(move.to()));
    } else {
      throw new IllegalArgumentException("the virtual operator cannot do this: " + prompt.text());
    }
    return new Answer.Done();
  }

  private InstrumentPosition reach(Point asked) {
    if (!room.truth().hasEchoes()) {
      return InstrumentPosition.exactly(asked);
    }
    return new InstrumentPosition(
        asked,
        new Point(
            hand.nextGaussian(asked.x(), HAND_ERROR_M), hand.nextGaussian(asked.y(), HAND_ERROR_M)),
        0);
  }

  /** A correction trusts the measurement, as a person must: its error passes into the foil. */
  private void setFoil(Prompt.SetFoil prompt) {
    String id = prompt.chargerId();
    int charger = room.bench().indexOfCharger(id);
    if (charger < 0) {
      throw new BadInputException("bench " + room.bench().name() + " has no charger " + id);
    }
    if (prompt.targetLevel() == 1) {
      room.setFoil(charger, 1);
      return;
    }
    double aim = prompt.targetLevel();
    double error = FIRST_FOIL_ERROR;
    Double measured = prompt.measuredLevel();
    if (measured != null && measured > 0) {
      aim *= room.foil(charger) / measured;
      error = Math.max(MIN_FOIL_ERROR, foilErrors.getOrDefault(id, FIRST_FOIL_ERROR) / 2);
    }
    foilErrors.put(id, error);
    room.setFoil(charger, Math.min(1, aim * Math.exp(error * random.nextGaussian())));
  }
}
