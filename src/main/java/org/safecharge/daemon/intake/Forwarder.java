package org.safecharge.daemon.intake;

import java.util.function.Consumer;

/** Passes news to a part that is made later than the part that sends it. Until then, it is lost. */
public final class Forwarder<T> implements Consumer<T> {
  private volatile Consumer<T> receiver = news -> {};

  public void deliverTo(Consumer<T> newReceiver) {
    receiver = newReceiver;
  }

  @Override
  public void accept(T news) {
    receiver.accept(news);
  }
}
