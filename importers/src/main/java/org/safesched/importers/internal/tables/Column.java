package org.safesched.importers.internal.tables;

import java.util.List;

/** What a column can hold, with its usual headings, the likeliest first. */
enum Column {
  NAME(
      "name taskname task tasks threadname thread process runnable taskid id tid pid label function"
          + " aufgabe bezeichnung tache nom tarea nombre nome tau no nr"),
  COMPUTATION(
      "computation computationtime executiontime execution exectime exetime exec runtime cputime"
          + " bursttime burst budget duration c ci e"),
  LONGEST("wcet worstcaseexecutiontime worstcaseexecution maxexecutiontime maxexectime cmax"),
  MEAN("acet aet cavg"),
  SHORTEST("bcet cmin"),
  PERIOD(
      "period periods taskperiod periodtime timeperiod interarrival interarrivaltime"
          + " cycletime interval t ti p"),
  SHORTEST_GAP(
      "mininterarrival mininterarrivaltime minimuminterarrival minimuminterarrivaltime mit tmin"),
  LONGEST_GAP("maxinterarrival tmax"),
  RATE("rate frequency freq updaterate samplerate f"),
  DEADLINE("relativedeadline reldeadline deadline deadlines dl d di"),
  ABSOLUTE_DEADLINE("absolutedeadline absdeadline"),
  OFFSET("offset phase firstarrival firstrelease initialoffset activationdate phi o"),
  FIXED_START("fixedstart fixedstarttime"),
  RELEASE(
      "releasetime release arrivaltime arrival activationtime activation wakeuptime wakeup"
          + " timestamp time r"),
  START("starttime start begin"),
  FINISH("finishtime finish endtime end completiontime completion"),
  JITTER("jitter releasejitter j ji"),
  CRITICAL_SECTION(
      "criticalsection criticalsections criticalsectiontime criticalsectionlength maxcriticalsection"
          + " longestcriticalsection criticalregion locktime lockholdtime maxlocktime"
          + " nonpreemptivesection nonpreemptiveregion interruptsdisabled interruptsoff irqoff irqofftime"),
  BLOCKING(
      "blocking blockingtime maxblocking maxblockingtime worstcaseblocking worstcaseblockingtime"),
  SWITCH_TIME("switchtime contextswitch contextswitchtime switchcost contextswitchoverhead"),
  JOB("job jobid jobnumber iteration instance"),
  JOBS("jobs samples occurrences"),
  KIND("kind criticality deadlinetype hardsoft hardness class"),
  TYPE("type tasktype"),
  CONTEXT("context executioncontext runsin"),
  BURST("burstsize burstcount"),
  TRIGGER("triggeredby trigger activatedby startedby releasedby"),
  HARD("hard ishard"),
  SOFT("soft issoft"),
  COST("misscost costpermiss penalty misspenalty cost"),
  CPU("cpu cpuid core coreid processor processorid pe processingelement processingunit affinity"),
  PRIORITY("priority prio"),
  PREEMPTIVE("preemptive preemptable preemptible preemption interruptible"),
  NON_PREEMPTIVE("nonpreemptive nonpreemptable nonpreemptible cooperative np"),
  GUARANTEE("guarantee mk mkfirm weaklyhard mofk");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> headings;

  Column(String headings) {
    this.headings = List.of(headings.split(" "));
  }

  /** Returns whether it holds gaps between arrivals, which may be given as rates. */
  boolean holdsGaps() {
    return compareTo(PERIOD) >= 0 && compareTo(RATE) <= 0;
  }

  boolean holdsTimes() {
    return compareTo(COMPUTATION) >= 0 && compareTo(SWITCH_TIME) <= 0;
  }
}
