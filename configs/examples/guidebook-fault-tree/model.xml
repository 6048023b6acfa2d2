<?xml version="1.0" encoding="UTF-8"?>
<!-- The structure and figures of appendix D in APT Research, Risk Summing Guidebook, for one operation. -->
<opsa-mef>
  <define-fault-tree name="guidebook">
    <define-gate name="release">
      <label>Missile is released on the ground</label>
      <and>
        <gate name="stimulus"/>
        <gate name="no_pin"/>
      </and>
    </define-gate>
    <define-gate name="stimulus">
      <label>Firing stimulus</label>
      <or>
        <basic-event name="E3"/>
        <gate name="command"/>
      </or>
    </define-gate>
    <define-gate name="command">
      <label>Firing command gets through</label>
      <and>
        <basic-event name="arm"/>
        <basic-event name="pickle"/>
        <gate name="interlock"/>
      </and>
    </define-gate>
    <define-gate name="interlock">
      <label>Ground interlock fails</label>
      <or>
        <basic-event name="wow"/>
        <basic-event name="bypass"/>
        <basic-event name="relay"/>
        <gate name="left_bypassed"/>
      </or>
    </define-gate>
    <define-gate name="left_bypassed">
      <label>Bypass is left closed</label>
      <and>
        <basic-event name="inst"/>
        <basic-event name="sup"/>
        <basic-event name="insp"/>
      </and>
    </define-gate>
    <define-gate name="no_pin">
      <label>Safety pin is missing</label>
      <and>
        <basic-event name="pin_inst"/>
        <basic-event name="pin_sup"/>
        <basic-event name="pin_insp"/>
      </and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="E3"><label>Stray electromagnetic stimulus</label><float value="3e-06"/></define-basic-event>
    <define-basic-event name="arm"><label>Master arm is on</label><float value="0.003"/></define-basic-event>
    <define-basic-event name="pickle"><label>Trigger is pressed</label><float value="0.003"/></define-basic-event>
    <define-basic-event name="wow"><label>Wheel switch fails closed</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="bypass"><label>Bypass switch fails closed</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="relay"><label>Buffer relay fails closed</label><float value="1.36e-06"/></define-basic-event>
    <define-basic-event name="inst"><label>Bypass wrongly installed</label><float value="0.018"/></define-basic-event>
    <define-basic-event name="sup"><label>Supervisor misses it</label><float value="0.003"/></define-basic-event>
    <define-basic-event name="insp"><label>Inspector misses it</label><float value="0.1"/></define-basic-event>
    <define-basic-event name="pin_inst"><label>Pin is not fitted</label><float value="0.018"/></define-basic-event>
    <define-basic-event name="pin_sup"><label>Supervisor misses it</label><float value="0.003"/></define-basic-event>
    <define-basic-event name="pin_insp"><label>Inspector misses it</label><float value="0.1"/></define-basic-event>
  </model-data>
</opsa-mef>
