package predict

import "encoding/json"

// serve opens the page and the socket, if the options ask for them.
func (r *Recogniser) serve() (err error) {
	if r.UDP != "" {
		if r.sender, err = newSender(r.UDP); err != nil {
			return err
		}
	}
	if r.Web {
		if r.display, err = newDisplay(r.Options); err != nil {
			return err
		}
		r.say("Open this address in a browser: %s", r.display.server.Address())
	}
	return nil
}

// Close closes the page and the socket.
func (r *Recogniser) Close() {
	if r.sender != nil {
		r.warnUnsent(r.sender.close())
	}
	if r.display != nil {
		r.display.close()
	}
}

func (r *Recogniser) warnUnsent(err error) {
	if err != nil {
		r.warn("--udp: decisions are not being sent: " + err.Error())
	}
}

// warn also puts the warnings on the page.
func (r *Recogniser) warn(warnings ...string) {
	r.Warn(warnings...)
	if r.display != nil && len(warnings) > 0 {
		r.display.notice.Set(warnings[len(warnings)-1])
	}
}

// pass gives a decision to the listener and the page.
func (r *Recogniser) pass(line Prediction) {
	if r.sender != nil {
		if datagram, err := json.Marshal(line); err == nil {
			r.warnUnsent(r.sender.send(append(datagram, '\n')))
		}
	}
	if r.display != nil {
		r.display.decided(line, r.stream.Scores())
	}
}
