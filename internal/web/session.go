package web

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/crypto/bcrypt"

	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
)

const (
	cookieName  = "rosterd_session"
	sessionLife = 12 * time.Hour
)

// sign returns a session's cookie. The key is in the store, so any daemon can
// check it, and it covers the password's hash, so a new password ends it.
func (c *call) sign(admin config.Admin, issued int64) (string, error) {
	secret, err := store.SessionKey.Get(c.ctx, c.service.Store)
	if err == nil && secret.Version == 0 {
		if err = store.SessionKey.Create(c.ctx, c.service.Store, store.Secret{Key: []byte(rand.Text() + rand.Text())}); err == nil {
			return c.sign(admin, issued)
		}
	}
	mac := hmac.New(sha256.New, secret.Value.Key)
	fmt.Fprintf(mac, "%q %d %q", admin.Name, issued, admin.PasswordHash)
	return fmt.Sprintf("%s|%d|%x", url.QueryEscape(admin.Name), issued, mac.Sum(nil)), err
}

func (c *call) session() (user, error) {
	cookie, err := c.r.Cookie(cookieName)
	if err != nil || strings.Count(cookie.Value, "|") != 2 {
		return user{}, errNoLogin
	} else if c.service == nil {
		return user{}, errStarting
	}
	parts := strings.Split(cookie.Value, "|")
	name, _ := url.QueryUnescape(parts[0])
	issued, _ := strconv.ParseInt(parts[1], 10, 64)
	admin, listed := c.admin(name)
	genuine, err := c.sign(admin, issued)
	signOut, failed := store.SignOutKey(name).Get(c.ctx, c.service.Store)
	if err = errors.Join(err, failed); err != nil {
		return user{}, err
	}
	if at := time.Unix(0, issued); !listed || !hmac.Equal([]byte(genuine), []byte(cookie.Value)) || c.service.Now().Sub(at) > sessionLife || !at.After(signOut.Value.At) {
		return user{}, errNoLogin
	}
	return user{admin.Name, admin.Wards, true}, nil
}

func (c *call) setCookie(value string, life time.Duration) {
	http.SetCookie(c.w, &http.Cookie{Name: cookieName, Value: value, Path: "/", MaxAge: int(life.Seconds()), HttpOnly: true, Secure: c.secure(), SameSite: http.SameSiteLaxMode})
}

type loginForm struct{ Name, Next, Complaint string }

// localPath returns a path on this site, so that signing in cannot lead elsewhere.
func localPath(path string) string {
	if u, err := url.Parse(path); err != nil || u.Host != "" || !strings.HasPrefix(path, "/") || strings.Contains(path, "//") || strings.Contains(path, `\`) {
		return "/"
	}
	return path
}

func loginPage(c *call) error {
	if !c.hasPasswords() {
		return c.redirect("/")
	}
	return render(c, http.StatusOK, "login", frame{Title: "Sign in"}, loginForm{Next: localPath(c.r.FormValue("next"))})
}

func login(c *call) error {
	if !c.hasPasswords() {
		return wards.ErrNotFound
	}
	c.r.Body = http.MaxBytesReader(c.w, c.r.Body, 8<<10)
	form := loginForm{Name: c.r.PostFormValue("name"), Next: localPath(c.r.PostFormValue("next"))}
	refuse := func(status int, complaint string) error {
		form.Complaint = complaint
		return render(c, status, "login", frame{Title: "Sign in"}, form)
	}
	byAddress, byName := "address "+c.client().String(), "name "+store.Digest([]byte(form.Name))
	if now := c.service.Now(); !c.logins.take(byAddress, 30, now) || !c.logins.take(byName, 5, now) {
		c.w.Header().Set("Retry-After", fmt.Sprint(limitWindow.Seconds()))
		return refuse(http.StatusTooManyRequests, "There have been too many attempts. Wait five minutes and try again.")
	}
	// An unknown name is checked against somebody's hash too, and so takes as long.
	admin, _ := c.admin(form.Name)
	hash := admin.PasswordHash
	if hash == "" {
		hash = c.Settings.Admins[slices.IndexFunc(c.Settings.Admins, func(a config.Admin) bool { return a.PasswordHash != "" })].PasswordHash
	}
	if bcrypt.CompareHashAndPassword([]byte(hash), []byte(c.r.PostFormValue("password"))) != nil || admin.PasswordHash == "" {
		c.Log.Warn().Str("client", c.client().String()).Msg("a sign-in failed")
		return refuse(http.StatusUnauthorized, "The name or the password is wrong.")
	}
	c.logins.giveBack(byAddress, byName)
	cookie, err := c.sign(admin, c.service.Now().UnixNano())
	if err != nil {
		return err
	}
	c.setCookie(cookie, sessionLife)
	return c.redirect(form.Next)
}

// logout ends all of the admin's sessions, on every device.
func logout(c *call) error {
	key := store.SignOutKey(c.user.name)
	last, err := key.Get(c.ctx, c.service.Store)
	if err == nil && c.user.session {
		_, err = key.Put(c.ctx, c.service.Store, store.SignOut{At: c.service.Now()}, last.Version)
	}
	if err != nil {
		return err
	}
	c.setCookie("", -time.Second)
	return c.redirect("/login")
}
