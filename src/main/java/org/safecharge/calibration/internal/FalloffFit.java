package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.safecharge.calibration.Calibrator;

/**
 * A fit of the falloff, with one beta for a charger and a free alpha for each measured direction,
 * so that no assumed beam shape can bend the falloff. Given beta the alphas are means, which leaves
 * a search over beta alone.
 */
public final class FalloffFit {
  /** The upper end of a two-sided 95% interval. */
  static final double INTERVAL_PROBABILITY = 0.975;

  private static final int PROFILE_STEPS = 6;

  private final List<Direction> directions;
  private final double betaM;
  private final double maxBetaM;
  private final Scatter scatter;
  private final List<CensoredMean> alphas;

  private FalloffFit(ChargerSamples sampled, double betaM, Scatter scatter) {
    this.directions = sampled.measured();
    this.betaM = betaM;
    this.maxBetaM = maxBetaM(sampled);
    this.scatter = scatter;
    this.alphas = alphasAt(betaM);
  }

  /** Empty if the samples cannot fix beta. */
  public static Optional<FalloffFit> withFreeBeta(ChargerSamples sampled) {
    if (sampled.directions().stream().noneMatch(Direction::spansDistances)) {
      return Optional.empty();
    }
    double maxBetaM = maxBetaM(sampled);
    List<Direction> measured = sampled.measured();
    DoubleUnaryOperator bestBeta =
        sigmaDb ->
            LogScaleSearch.minimum(
                beta -> deviance(alphas(measured, beta, sigmaDb)),
                Calibrator.BETA_FLOOR_M,
                maxBetaM);
    FalloffFit fit = fitUntilConverged(sampled, bestBeta, 1);
    return fit.betaM == maxBetaM || fit.allowsEveryBeta() ? Optional.empty() : Optional.of(fit);
  }

  static FalloffFit withBeta(ChargerSamples sampled, double betaM) {
    return fitUntilConverged(sampled, sigmaDb -> betaM, 0);
  }

  private static FalloffFit fitUntilConverged(
      ChargerSamples sampled, DoubleUnaryOperator betaForSigma, int fittedBetas) {
    Scatter scatter = new Scatter(Scatter.TYPICAL_DB, 0);
    for (int iteration = 1; ; iteration++) {
      double sigmaDb = scatter.sigmaDb();
      FalloffFit fit = new FalloffFit(sampled, betaForSigma.applyAsDouble(sigmaDb), scatter);
      scatter = Scatter.of(fit.residuals(), fit.directions.size() + fittedBetas);
      boolean converged = sampled.bounds() == 0 || Math.abs(scatter.sigmaDb() / sigmaDb - 1) < 0.01;
      if (converged || iteration == Scatter.ITERATIONS) {
        return new FalloffFit(sampled, fit.betaM, scatter);
      }
    }
  }

  /** Past this the field hardly falls over the sampled distances. */
  private static double maxBetaM(ChargerSamples sampled) {
    return 10 * Math.max(1, sampled.farthestM());
  }

  private static List<CensoredMean> alphas(
      List<Direction> directions, double betaM, double sigmaDb) {
    return directions.stream().map(one -> one.meanAlpha(betaM, sigmaDb)).toList();
  }

  private static double deviance(List<CensoredMean> alphas) {
    return alphas.stream().mapToDouble(CensoredMean::deviance).sum();
  }

  private List<CensoredMean> alphasAt(double otherBetaM) {
    return alphas(directions, otherBetaM, scatter.sigmaDb());
  }

  private boolean allowsEveryBeta() {
    if (scatter.freedom() == 0) {
      return false;
    }
    double devianceLimit = maxDeviance(scatter.quantileDb(INTERVAL_PROBABILITY));
    return deviance(alphasAt(Calibrator.BETA_FLOOR_M)) <= devianceLimit
        && deviance(alphasAt(maxBetaM)) <= devianceLimit;
  }

  private double maxDeviance(double errorDb) {
    return deviance(alphas) + errorDb * errorDb;
  }

  double betaM() {
    return betaM;
  }

  boolean atCeiling(double someBetaM) {
    return someBetaM >= maxBetaM * (1 - 1e-9);
  }

  Scatter scatter() {
    return scatter;
  }

  /** The measured directions, in the order of {@link #alphas()}. */
  List<Direction> directions() {
    return directions;
  }

  List<CensoredMean> alphas() {
    return alphas;
  }

  private List<CensoredDb> residuals() {
    List<CensoredDb> residuals = new ArrayList<>();
    for (int i = 0; i < directions.size(); i++) {
      for (CensoredDb alpha : directions.get(i).alphas(betaM)) {
        residuals.add(alpha.plus(-alphas.get(i).db()));
      }
    }
    return residuals;
  }

  double rmseDb() {
    long compared =
        directions.stream().mapToLong(Direction::exactCount).filter(count -> count > 1).sum();
    double squares =
        residuals().stream()
            .filter(CensoredDb::exact)
            .mapToDouble(one -> one.db() * one.db())
            .sum();
    return compared == 0 ? 0 : Math.sqrt(squares / compared);
  }

  /** The alphas that go with one beta in a confidence region. */
  record Slice(double betaM, double lowAlphaDb, double highAlphaDb) {}

  /**
   * The profile-likelihood region, by rising beta. Alpha and beta trade off along a curve, which
   * intervals from a covariance matrix would miss.
   *
   * @param errorDb a quantile of one sample's error, which sets the confidence
   * @param axisWeights how the directions' alphas combine into the alpha on the axis
   */
  List<Slice> region(double errorDb, double[] axisWeights) {
    double devianceLimit = maxDeviance(errorDb);
    DoubleUnaryOperator excess = beta -> deviance(alphasAt(beta)) - devianceLimit;
    double lowM = LogScaleSearch.lastInside(excess, betaM, Calibrator.BETA_FLOOR_M);
    double highM = LogScaleSearch.lastInside(excess, betaM, maxBetaM);
    List<Slice> slices = new ArrayList<>();
    for (int step = -PROFILE_STEPS; step <= PROFILE_STEPS; step++) {
      // The region is nearly an ellipse, whose outline turns fastest at its ends.
      double fraction = Math.sin(Math.PI / 2 * Math.abs(step) / PROFILE_STEPS);
      double endM = step < 0 ? lowM : highM;
      slices.add(slice(betaM + fraction * (endM - betaM), devianceLimit, axisWeights));
    }
    return slices.stream().distinct().toList();
  }

  private Slice slice(double sliceBetaM, double maxDeviance, double[] axisWeights) {
    List<CensoredMean> means = alphasAt(sliceBetaM);
    double alphaDb = 0;
    double variance = 0;
    for (int i = 0; i < axisWeights.length; i++) {
      alphaDb += axisWeights[i] * means.get(i).db();
      variance += axisWeights[i] * axisWeights[i] / means.get(i).weight();
    }
    double halfWidthDb = Math.sqrt(variance * Math.max(0, maxDeviance - deviance(means)));
    return new Slice(sliceBetaM, alphaDb - halfWidthDb, alphaDb + halfWidthDb);
  }
}
