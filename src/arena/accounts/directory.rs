//! Finding players.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Accounts, PlayerView};
use crate::arena::roles::{no_player, player_named, require};
use crate::arena::{Page, Result};
use crate::store::{Player, Role};

const SEARCH_PAGE: usize = 1000;
/// Letters that people type without their stroke or as two, and that Unicode does not take apart.
const SPELLINGS: [(char, &str); 10] = [
    ('ø', "o"),
    ('ł', "l"),
    ('đ', "d"),
    ('ð', "d"),
    ('ı', "i"),
    ('ß', "ss"),
    ('æ', "ae"),
    ('œ', "oe"),
    ('þ', "th"),
    ('’', "'"),
];

/// The text in lower case and without accents.
fn folded(text: &str) -> String {
    let plain = text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).collect();
    SPELLINGS.iter().fold(plain, |text: String, &(letter, typed)| text.replace(letter, typed))
}

impl Accounts {
    pub(crate) async fn me(&self, player: Player) -> Result<PlayerView> {
        let private = Some(self.store.is_in_private_tournament(player.id).await?);
        Ok(PlayerView { private, ..PlayerView::new(player, None) })
    }

    /// A student who has been seen only in private tournaments is known to their classmates and to organisers.
    pub(crate) async fn show_player(&self, viewer: Option<&Player>, name: &str) -> Result<PlayerView> {
        let player = player_named(&self.store, name).await?;
        if let Some(organiser) = viewer.filter(|viewer| viewer.role >= Role::Organiser) {
            return Ok(PlayerView::of_account(organiser, self.store.account(player.id).await?));
        }
        let viewer = viewer.map(|viewer| viewer.id);
        let known = viewer == Some(player.id)
            || !self.store.is_in_private_tournament(player.id).await?
            || self.store.has_appeared(player.id, viewer).await?;
        if known { Ok(PlayerView::new(player, None)) } else { Err(no_player(name)) }
    }

    /// The players with every word of `search` in their name, or in an id or address that the actor may see.
    pub(crate) async fn list_players(
        &self,
        actor: &Player,
        search: &str,
        mut after: i64,
        limit: usize,
    ) -> Result<Page<PlayerView>> {
        require(actor, Role::Organiser)?;
        let (search, mut found) = (folded(search), Vec::new());
        let fits = |view: &PlayerView| {
            let fields = [Some(&view.name), view.student.student_id.as_ref(), view.student.email.as_ref()];
            let text = Vec::from_iter(fields.into_iter().flatten().map(|field| folded(field))).join(" ");
            search.split([' ', ',']).all(|word| text.contains(word))
        };
        while found.len() <= limit {
            let accounts = self.store.accounts(after, SEARCH_PAGE).await?;
            let Some(last) = accounts.last() else { break };
            after = last.player.id.0;
            found.extend(
                accounts.into_iter().map(|account| PlayerView::of_account(actor, account)).filter(fits),
            );
        }
        Ok(Page::cut(found, limit, |player| player.id.0))
    }
}
