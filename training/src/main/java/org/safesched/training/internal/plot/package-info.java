/** Draws charts as SVG with JFreeChart. It knows nothing of what they show. */
package org.safesched.training.internal.plot;
