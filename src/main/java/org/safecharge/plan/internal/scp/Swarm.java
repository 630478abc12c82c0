package org.safecharge.plan.internal.scp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.Field;
import org.safecharge.exposure.internal.FieldAtLevels;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * The baseline for MEP: particle swarm optimisation. It finds a real point, with no error bound.
 */
public final class Swarm {
  private static final int PARTICLES = 20;
  private static final int ITERATIONS = 200;

  // The paper gives no coefficients. These are the usual constriction values.
  private static final double INERTIA = 0.7298;
  private static final double ACCELERATION = 1.4962;

  private static final class Particle {
    private Spot at;
    private Spot best;
    private double velocityX;
    private double velocityY;

    Particle(Spot start) {
      at = start;
      best = start;
    }

    void move(Spot globalBest, FieldAtLevels field, Random random) {
      velocityX = nextVelocity(velocityX, best.x() - at.x(), globalBest.x() - at.x(), random);
      velocityY = nextVelocity(velocityY, best.y() - at.y(), globalBest.y() - at.y(), random);
      at = field.spotAt(at.x() + velocityX, at.y() + velocityY);
      best = at.emr() > best.emr() ? at : best;
    }

    private static double nextVelocity(
        double velocity, double toOwnBestM, double toGlobalBestM, Random random) {
      return INERTIA * velocity
          + ACCELERATION * (random.nextDouble() * toOwnBestM + random.nextDouble() * toGlobalBestM);
    }
  }

  private Swarm() {}

  /** Each particle starts at a random point in range of a random charger that is on. */
  public static Spot find(Bench bench, Levels levels, long seed) {
    levels.requireSize(bench.chargers().size());
    int[] on = IntStream.range(0, levels.size()).filter(i -> levels.get(i) > 0).toArray();
    if (on.length == 0) {
      return new Spot(0, 0, 0);
    }
    FieldAtLevels field = Field.of(bench).at(levels.toArray());
    Random random = new Random(seed);
    List<Particle> particles = new ArrayList<>();
    for (int i = 0; i < PARTICLES; i++) {
      Charger charger = bench.chargers().get(on[random.nextInt(on.length)]);
      Point start =
          charger.pointAt(
              charger.model().rangeM() * Math.sqrt(random.nextDouble()), random.nextDouble(360));
      particles.add(new Particle(field.spotAt(start.x(), start.y())));
    }
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      Spot globalBest = globalBest(particles);
      particles.forEach(particle -> particle.move(globalBest, field, random));
    }
    return globalBest(particles);
  }

  private static Spot globalBest(List<Particle> particles) {
    return particles.stream()
        .map(p -> p.best)
        .max(Comparator.comparingDouble(Spot::emr))
        .orElseThrow();
  }
}
