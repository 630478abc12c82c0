/** Serial and TCP links, and what the drivers that use them share. */
package org.safecharge.hardware.serial;
