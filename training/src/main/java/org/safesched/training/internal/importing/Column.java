package org.safesched.training.internal.importing;

import java.util.List;

/** What a column can hold, with its usual headings, the likeliest first. */
enum Column {
  NAME(
      "name taskname task tasks threadname thread process runnable taskid id tid pid label function"
          + " tau no nr"),
  COMPUTATION(
      "wcet worstcaseexecutiontime worstcaseexecution maxexecutiontime maxexectime computation"
          + " computationtime executiontime execution exectime exetime exec runtime cputime"
          + " bursttime burst budget duration c ci e"),
  PERIOD(
      "period periods taskperiod periodtime timeperiod interarrival interarrivaltime"
          + " mininterarrival mininterarrivaltime minimuminterarrival minimuminterarrivaltime mit"
          + " cycletime interval t ti p"),
  RATE("rate frequency freq updaterate samplerate f"),
  DEADLINE("relativedeadline reldeadline deadline deadlines dl d di"),
  ABSOLUTE_DEADLINE("absolutedeadline absdeadline"),
  OFFSET("offset phase firstarrival firstrelease initialoffset activationdate phi o"),
  RELEASE(
      "releasetime release arrivaltime arrival activationtime activation wakeuptime wakeup"
          + " timestamp time r"),
  START("starttime start begin"),
  FINISH("finishtime finish endtime end completiontime completion"),
  JOB("job jobid jobnumber instance iteration"),
  KIND("kind criticality deadlinetype hardsoft hardness class"),
  TYPE("type tasktype"),
  HARD("hard ishard"),
  SOFT("soft issoft"),
  COST("misscost costpermiss penalty misspenalty cost"),
  JITTER("jitter releasejitter j"),
  CPU("cpu cpuid core coreid processor processorid affinity"),
  PRIORITY("priority prio"),
  /** Anything that ties tasks to each other or to the clock. */
  CONSTRAINT(
      "blocking blockingtime resource resources locks predecessor predecessors successor"
          + " successors dependencies dependson precedence nonpreemptive preemptive preemptable"
          + " fixedstart suspension");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> headings;

  Column(String headings) {
    this.headings = List.of(headings.split(" "));
  }

  boolean holdsTimes() {
    return (compareTo(COMPUTATION) >= 0 && compareTo(FINISH) <= 0) || this == JITTER;
  }
}
