/** The check of a bench before its first run, which switches nothing on. */
package org.safecharge.daemon.check;
